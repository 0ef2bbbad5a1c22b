// SPDX-License-Identifier: GPL-2.0
/*
 * An SPI host with DMA, whose transfers take their true time and what the board
 * says that the host adds. Its lines are the chip selects.
 */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "board.h"

#define SIM_SPI_SELECTS		4
#define SIM_SPI_MAX_HZ		100000000
/* Shorter waits keep the CPU, as on real hosts. */
#define SIM_SPI_SLEEP_NS	(20 * NSEC_PER_USEC)
/* The most that spi-tegra114 counts around a select, and between two */
#define SIM_SPI_EDGE_CLOCKS	16
#define SIM_SPI_IDLE_CLOCKS	32

struct sim_spi {
	struct sim_bank bank;
	u32 max_transfer, max_message;
	u32 message_ns, transfer_ns;
	u32 poll_ns, poll_below_ns, poll_below_bytes;
	u32 clock_hz, divider_step;
	u32 stall_ns, stall_every, since_stall;

	bool clocked;		/* since the chip select changed */
	u64 may_clock, may_deselect, may_select;
};

static struct sim_spi *to_sim_spi(struct spi_device *spi)
{
	return spi_controller_get_devdata(spi->controller);
}

static size_t sim_spi_max_transfer(struct spi_device *spi)
{
	return to_sim_spi(spi)->max_transfer;
}

static size_t sim_spi_max_message(struct spi_device *spi)
{
	return to_sim_spi(spi)->max_message;
}

/* The chip on this device's select, if any; under sim_lock */
static struct sim_panel *sim_spi_panel(struct spi_device *spi)
{
	unsigned int select = spi_get_chipselect(spi, 0);
	struct sim_panel *panel;

	list_for_each_entry(panel, &sim_panels, node) {
		if (sim_panel_pins(panel, &to_sim_spi(spi)->bank, BIT(select))) {
			panel->sim.chip.now = sim_now();
			return panel;
		}
	}
	return NULL;
}

/*
 * Hardware keeps its times. On a real clock ndelay() does not, as it is only as good as
 * its calibration, so the host goes by the clock even where the SPI core has waited.
 */
static void sim_spi_spin_until(u64 ns)
{
	u64 now;

	while ((now = sim_now()) < ns)
		ndelay((unsigned long)(ns - now));
}

static void sim_spi_wait_until(u64 ns)
{
	if (ns >= sim_now() + SIM_SPI_SLEEP_NS)
		sim_sleep_until(ns);
	sim_spi_spin_until(ns);
}

static u32 sim_spi_hz(const struct sim_spi *host, u32 wanted)
{
	if (!host->clock_hz)
		return wanted;
	return host->clock_hz / roundup(DIV_ROUND_UP(host->clock_hz, wanted), host->divider_step);
}

static u32 sim_spi_delay_ns(struct spi_device *spi, struct spi_delay *delay, u32 max_clocks)
{
	if (delay->unit != SPI_DELAY_UNIT_SCK)
		return spi_delay_to_ns(delay, NULL);
	return min_t(u32, delay->value, max_clocks) *
	       (NSEC_PER_SEC / sim_spi_hz(to_sim_spi(spi), spi->max_speed_hz));
}

/* As spi-tegra114 on a native chip select. The SPI core then leaves the delays to the host. */
static int sim_spi_set_cs_timing(struct spi_device *spi)
{
	const struct spi_delay *delays[] = { &spi->cs_setup, &spi->cs_hold, &spi->cs_inactive };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(delays); i++)
		if (delays[i]->value && delays[i]->unit != SPI_DELAY_UNIT_SCK)
			return -EINVAL;
	return 0;
}

static void sim_spi_set_cs(struct spi_device *spi, bool level)
{
	const bool select = level == !!(spi->mode & SPI_CS_HIGH);
	struct sim_spi *host = to_sim_spi(spi);
	u64 line = BIT(spi_get_chipselect(spi, 0));

	sim_spi_spin_until(select ? host->may_select : host->may_deselect);
	host->clocked = false;

	spin_lock_irq(&sim_lock);
	sim_bank_drive(&host->bank, (host->bank.levels & ~line) | (level ? line : 0),
		       host->bank.outputs | line);
	if (select)
		host->may_clock = sim_now() +
				  sim_spi_delay_ns(spi, &spi->cs_setup, SIM_SPI_EDGE_CLOCKS);
	else
		host->may_select = sim_now() +
				   sim_spi_delay_ns(spi, &spi->cs_inactive, SIM_SPI_IDLE_CLOCKS);
	spin_unlock_irq(&sim_lock);
}

static bool sim_spi_dma_safe(const void *buf, size_t len)
{
	return !buf || !len ||
	       (virt_addr_valid(buf) && virt_addr_valid(buf + len - 1) && !object_is_on_stack(buf));
}

static int sim_spi_check(struct sim_spi *host, struct sim_chip *chip, struct spi_message *msg)
{
	struct spi_transfer *xfer;

	if (msg->frame_length > host->max_message) {
		sim_violation(chip, "message-size", "%u bytes, but the host takes %u",
			      msg->frame_length, host->max_message);
		return -EMSGSIZE;
	}
	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		/* Newer SPI cores split what is too long, and leave a resource behind. */
		if (xfer->len > host->max_transfer || !list_empty(&msg->resources)) {
			sim_violation(chip, "transfer-size", "over the host's %u bytes",
				      host->max_transfer);
			return -EMSGSIZE;
		}
		if (!sim_spi_dma_safe(xfer->tx_buf, xfer->len) ||
		    !sim_spi_dma_safe(xfer->rx_buf, xfer->len)) {
			sim_violation(chip, "dma", "a buffer of %u bytes cannot be mapped",
				      xfer->len);
			return -EFAULT;
		}
	}
	return 0;
}

static int sim_spi_prepare_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	struct sim_spi *host = to_sim_spi(msg->spi);
	struct sim_panel *panel;
	int ret = 0;

	if (host->message_ns)
		sim_spi_spin_until(sim_now() + host->message_ns);

	spin_lock_irq(&sim_lock);
	panel = sim_spi_panel(msg->spi);
	if (panel) {
		panel->sim.stats.messages++;
		if (panel->sim.chip.model != &sim_sink)
			ret = sim_spi_check(host, &panel->sim.chip, msg);
	}
	spin_unlock_irq(&sim_lock);
	return ret;
}

/* Returns the error that is to follow the transfer, which it may cut short. */
static int sim_spi_begin(struct spi_device *spi, struct sim_transfer *transfer)
{
	const struct sim_fault *fault = NULL;
	struct sim_panel *panel;

	spin_lock_irq(&sim_lock);
	panel = sim_spi_panel(spi);
	if (panel) {
		panel->sim.shift.in_transfer = true;
		fault = sim_panel_fault(panel, SIM_TARGET_BUS) ?:
			sim_panel_fault(panel, SIM_TARGET_SPI);
	}
	if (fault)
		transfer->len = fault->bytes == SIM_FAULT_HALF ? transfer->len / 2 :
				min(fault->bytes, transfer->len);
	transfer->start = sim_now();
	spin_unlock_irq(&sim_lock);

	return fault ? -EIO : 0;
}

/* Every chip whose select is active hears the transfer, whoever it was meant for. */
static void sim_spi_deliver(struct sim_spi *host, const struct sim_transfer *transfer)
{
	struct sim_panel *panel;

	spin_lock_irq(&sim_lock);
	list_for_each_entry(panel, &sim_panels, node) {
		if (!sim_panel_pins(panel, &host->bank, U64_MAX))
			continue;
		panel->sim.shift.in_transfer = false;
		if (panel->sim.chip.selected)
			sim_serial_transfer(&panel->sim, transfer);
	}
	spin_unlock_irq(&sim_lock);
}

/* From a transfer's last clock until the SPI core goes on */
static u64 sim_spi_overhead_ns(struct sim_spi *host, unsigned int len, u64 wire_ns)
{
	bool polled = wire_ns < host->poll_below_ns || len < host->poll_below_bytes;
	u64 ns = polled ? host->poll_ns : host->transfer_ns;

	if (host->stall_every && ++host->since_stall == host->stall_every) {
		host->since_stall = 0;
		ns += host->stall_ns;
	}
	return ns;
}

static int sim_spi_transfer_one(struct spi_controller *ctlr, struct spi_device *spi,
				struct spi_transfer *xfer)
{
	struct sim_spi *host = to_sim_spi(spi);
	const u32 hz = sim_spi_hz(host, xfer->speed_hz);
	struct sim_transfer transfer = {
		.tx = xfer->tx_buf,
		.rx = xfer->rx_buf,
		.len = xfer->bits_per_word == 9 ? xfer->len / 2 : xfer->len,
		.nine = xfer->bits_per_word == 9,
		.mode = spi->mode & SPI_MODE_X_MASK,
		.swap = xfer->bits_per_word == 16 && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN),
		.period = div_u64((u64)NSEC_PER_SEC << SIM_PERIOD_SHIFT, hz),
	};
	u32 half = transfer.period >> (SIM_PERIOD_SHIFT + 1);
	u64 ns, overhead;
	int ret;

	/* Half a clock lies between the select and the edges; the bits bring one of the two. */
	if (!host->clocked)
		sim_spi_spin_until(host->may_clock + (spi->mode & SPI_CPHA ? half : 0));
	host->clocked = true;

	ret = sim_spi_begin(spi, &transfer);
	ns = (transfer.period * (8 + transfer.nine) * transfer.len) >> SIM_PERIOD_SHIFT;
	sim_spi_wait_until(transfer.start + ns);

	if (transfer.rx && transfer.rx != transfer.tx)
		memset(transfer.rx, 0xff, transfer.len << transfer.nine);
	sim_spi_deliver(host, &transfer);
	xfer->effective_speed_hz = hz;

	overhead = sim_spi_overhead_ns(host, transfer.len, ns);
	if (overhead)
		sim_spi_wait_until(transfer.start + ns + overhead);
	host->may_deselect = transfer.start + ns + overhead + (spi->mode & SPI_CPHA ? 0 : half) +
			     sim_spi_delay_ns(spi, &spi->cs_hold, SIM_SPI_EDGE_CLOCKS);

	/* Without preemption, this is where another device gets to ask for the bus. */
	cond_resched();
	return ret;
}

static int sim_spi_read_times(struct device *dev, struct sim_spi *host)
{
	device_property_read_u32(dev, "sim,message-ns", &host->message_ns);
	device_property_read_u32(dev, "sim,transfer-ns", &host->transfer_ns);
	device_property_read_u32(dev, "sim,poll-ns", &host->poll_ns);
	device_property_read_u32(dev, "sim,poll-below-ns", &host->poll_below_ns);
	device_property_read_u32(dev, "sim,poll-below-bytes", &host->poll_below_bytes);
	device_property_read_u32(dev, "sim,stall-ns", &host->stall_ns);
	device_property_read_u32(dev, "sim,stall-every", &host->stall_every);
	device_property_read_u32(dev, "sim,clock-hz", &host->clock_hz);
	host->divider_step = device_property_present(dev, "sim,even-divider") ? 2 : 1;

	if (host->poll_ns && !host->poll_below_ns && !host->poll_below_bytes)
		return dev_err_probe(dev, -EINVAL,
				     "sim,poll-ns needs sim,poll-below-ns or -bytes\n");
	if (!host->stall_ns != !host->stall_every)
		return dev_err_probe(dev, -EINVAL,
				     "sim,stall-ns and sim,stall-every need each other\n");
	return 0;
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *ctlr;
	struct sim_spi *host;

	ctlr = __devm_spi_alloc_controller(dev, sizeof(*host), false);
	if (!ctlr)
		return -ENOMEM;
	host = spi_controller_get_devdata(ctlr);
	host->max_transfer = U32_MAX;
	host->max_message = U32_MAX;
	if (!device_property_read_u32(dev, "sim,max-transfer-size", &host->max_transfer))
		ctlr->max_transfer_size = sim_spi_max_transfer;
	if (!device_property_read_u32(dev, "sim,max-message-size", &host->max_message))
		ctlr->max_message_size = sim_spi_max_message;
	if (device_property_present(dev, "sim,no-rx"))
		ctlr->flags = SPI_CONTROLLER_NO_RX;
	if (device_property_present(dev, "sim,cs-delays-in-clocks"))
		ctlr->set_cs_timing = sim_spi_set_cs_timing;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	if (!device_property_present(dev, "sim,8-bit-only"))
		ctlr->bits_per_word_mask |= SPI_BPW_MASK(16);
	if (device_property_present(dev, "sim,9-bit-words"))
		ctlr->bits_per_word_mask |= SPI_BPW_MASK(9);

	ctlr->dev.of_node = dev->of_node;
	ctlr->bus_num = -1;
	ctlr->num_chipselect = SIM_SPI_SELECTS;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH;
	ctlr->max_speed_hz = SIM_SPI_MAX_HZ;
	ctlr->set_cs = sim_spi_set_cs;
	ctlr->prepare_message = sim_spi_prepare_message;
	ctlr->transfer_one = sim_spi_transfer_one;

	return sim_spi_read_times(dev, host) ?: devm_sim_bank_add(dev, &host->bank) ?:
	       devm_spi_register_controller(dev, ctlr);
}

static const struct of_device_id sim_spi_ids[] = {
	{ .compatible = "gram-sim,spi" },
	{}
};

/* With the name of the node, this would also bind to one that is meant for spi-gpio. */
struct platform_driver sim_spi_driver = {
	.driver = { .name = "gram-sim-spi-host", .of_match_table = sim_spi_ids },
	.probe = sim_spi_probe,
};

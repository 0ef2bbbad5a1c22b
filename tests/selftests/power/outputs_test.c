// SPDX-License-Identifier: GPL-2.0
/* A controller's own outputs, as other drivers meet them */

#include <glob.h>
#include <sys/wait.h>

#include "lib/harness.h"
#include "lib/leaks.h"

#define BOARD	"hd66741-spi"
#define OUTPUTS	"&panel { gpio-controller; #gpio-cells = <2>; };"

#define SECOND_ON_A_SWITCH	"/include/ \"second-panel.dtsi\"\n"				\
	"&{/} { load: load-switch { compatible = \"regulator-fixed\";\n"			\
	"regulator-name = \"load\"; vin-supply = <&vcc>; gpio = <&panel 0 0>;\n"		\
	"enable-active-high; regulator-min-microvolt = <3000000>;\n"				\
	"regulator-max-microvolt = <3000000>; }; }; &panel1 { vci-supply = <&load>; };"

static bool is_published(const struct panel *panel)
{
	glob_t found;

	return !glob(text("%s/gpiochip*", panel->sysfs), 0, NULL, &found);
}

TEST(lines_appear_once_the_chip_is_identified)
{
	struct binding binding;
	struct panel panel;
	uint64_t bytes;
	pid_t child;
	int status;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, OUTPUTS));
	binding = binding_of(panel.sysfs);
	binding_release(&binding);

	child = must(fork(), "fork");
	if (!child)
		_exit(!!binding_probe(&binding));
	for (unsigned int ms = 0; ms < 1000 && !is_published(&panel); ms++)
		sleep_ms(1);
	bytes = sim_stat(&panel, "bytes");
	waitpid(child, &status, 0);

	EXPECT_EQ(0, status);
	EXPECT_TRUE(is_published(&panel));
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
	EXPECT_TRUE(panel_close(&panel));
}

/*
 * A second panel's supply is a switch on port 0, fed by the first one's Vcc. It sets the
 * port with that Vcc locked, which the first panel also switches; lockdep would tell.
 */
TEST(regulator_on_a_port)
{
	struct panel first, second;
	struct fb fb, other;

	MAY_SKIP();
	board_apply(BOARD, board_tiny(BOARD, OUTPUTS SECOND_ON_A_SWITCH));
	panel_attach(&first, "display@", 0);
	panel_attach(&second, "display1", 1);
	EXPECT_EQ(0, sim_state_number(&first, "port0"));

	kms_start(&second, &other);
	EXPECT_EQ(1, sim_state_number(&first, "port0"));
	kms_start(&first, &fb);
	system_suspend();
	EXPECT_EQ(1, sim_state_number(&first, "port0"));
	EXPECT_TRUE(glass_shows(&first, &fb.canvas) && glass_shows(&second, &other.canvas));
	ASSERT_EQ(0, kms_dpms(&second, false));
	EXPECT_EQ(0, sim_state_number(&first, "port0"));

	munmap(other.map, other.size);
	close(second.fd);
	EXPECT_TRUE(panel_close(&first));
}

TEST_HARNESS_MAIN

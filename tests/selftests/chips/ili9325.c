// SPDX-License-Identifier: GPL-2.0
/* The ILI9325 in the tests that all chips share */

#include "lib/setting.h"

#define USUAL_GLASS	"sim,segments-reversed; sim,commons-reversed; sim,bgr; sim,negative;"
#define AS_HY28B	USUAL_GLASS "sim,proven-sck-hz = <48000000>;" \
			"sim,backlight-pin = <&gpio 18>;"

#define PEER_FBTFT { "fb_ili9325", "ili9325-spi",						\
	ON_PANEL("compatible = \"ilitek,ili9325\"; buswidth = <8>; startbyte = <0x70>;")	\
	"&vcc { regulator-always-on; }; &vci { regulator-always-on; };" }
/* fbtft's pixel format, and as little in the background as it does */
#define AS_FBTFT	"&panel { linux,fbdev-bpp = <16>; linux,refresh-interval-ms = <0>; };"
#define OVERCLOCK	"&panel { ilitek,overclock; }; &chip { sim,proven-sck-hz = <48000000>; };"

CONTROLLER(ili9325) = {
	"ili9325-spi", "ili9325", "ili9325_drm", "ilitek,ili9325-panel", "ilitek", "r5g6b5",
	.width = 240, .height = 320, .min_uv = 1650000, .max_uv = 3300000, .reset_ns = 1000000,
	.vci_first = true, .keeps_colours = true,
	.wake_ms = 80,	/* four frames at 70 Hz, of an oscillator that may be a fifth slower */
	.allows = { "\"r5g6b5\"", "8 or 16", "3-line SPI, 8080", 1, 1000, "r4g4b4" },
	.keys = {
		"VL", "AD AM HSA HEA R03 R20 R21 R50 R51", "PTDP0 PTSA0 PTEA0 PTDP1 PTSA1 PTEA1",
	},
	.heal = {
		.reads_on_spi = true,
		.needs_reading =
			"display standby sleep PTDE BASEE GON DTE CL D SAP BT APE AP VCIRE PON VRH",
		.variant = {
			"ili9325-i80-8",
			ON_PANEL("ilitek,gate-lines = <32>; ilitek,frame-inversion;"),
		},
	},
	.wirings = ROWS(wiring,
		{ "ili9325-spi", 1, 100, START_BYTE | IDENTIFIES, NULL, "pi5" },
		{ "ili9325-spi4", 1, 50, 0, "r5g6b5" },
		{ "ili9325-i80-8", 8, 100, IDENTIFIES },
		{ "ili9325-i80-16", 16, 100, IDENTIFIES }),
	.formats = ROWS(chip_format, { "ili9325-r5g6b5", "ili9325-spi", "r5g6b5" }),
	.selects = ROWS(chip_select,
		{ "ili9325-spi", 1650000, 10, 50 }, { "ili9325-spi4", 3300000, 10, 50 }),
	.streams = ROWS(chip_stream, { "ili9325-spi", "r5g6b5" }),
	.targets = ROWS(chip_target, { "ili9325-spi", 300, 70, 154500, 4100 }),
	.scrollers = ROWS(chip_scroller,
		{ "ili9325-spi", "r5g6b5", 32, 320, .reversed_commons = true },
		{ "ili9325-i80-8", "r5g6b5", 31, 64, 5, 11, 90 }),
	.bondings = ROWS(chip_bonding,
		{ "ili9325-spi", "r5g6b5", "s" }, { "ili9325-i80-16", "r5g6b5", "cbn", 90 }),
	.buses = ROWS(chip_bus,
		{ "ili9325-spi", "ili9325-spi", NULL, 40 },
		{ "ili9325-spi4", "ili9325-spi4", NULL, 20 },
		{ "ili9325-i80-8", "ili9325-i80-8", NULL, 20 }),
	.modules = ROWS(chip_module,
		{
			"spi.hy28b.dtbo", AS_HY28B,
			"R01=0x0100 R02=0x0700 R08=0x0207 R10=0x1590 R11=0x0227 R12=0x009c R13=0x1900 R29=0x0023 R2B=0x000e R30=0x0007 R31=0x0707 R32=0x0006 R35=0x0704 R36=0x1f04 R37=0x0004 R38=0x0000 R39=0x0706 R3C=0x0701 R3D=0x000f R60=0xa700 R90=0x0010 R92=0x0000 R93=0x0003 R98=0x0000 RE7=0x0010 backlight=1",
			"undocumented-register ddvdh-limit vgh-limit",
			3, 20,
		}, {
			"spi.hy28b-2017.dtbo", AS_HY28B "sim,variant = \"ili9325d\";",
			"R01=0x0100 R02=0x0700 R08=0x0207 R10=0x1090 R11=0x0227 R12=0x001f R13=0x1500 R29=0x0027 R2B=0x000d R30=0x0000 R31=0x0506 R32=0x0104 R35=0x0207 R36=0x000f R37=0x0306 R38=0x0102 R39=0x0707 R3C=0x0702 R3D=0x1604 R60=0xa700 R90=0x0010 R92=0x0600 RE5=0x78f0 backlight=1",
			"undocumented-register reserved-bits ddvdh-limit vgl-limit gate-swing-limit vreg1out-limit vcom-limit",
			3, 20,
		}, {
			"parallel.adafruit.dtbo", USUAL_GLASS "sim,variant = \"ili9328\";",
			"R01=0x0100 R02=0x0700 R08=0x0202 R10=0x1690 R11=0x0227 R12=0x001a R13=0x1800 R29=0x002a R2B=0x000b R30=0x0000 R31=0x0000 R32=0x0000 R35=0x0206 R36=0x0808 R37=0x0007 R38=0x0201 R39=0x0000 R3C=0x0000 R3D=0x0000 R60=0xa700 R90=0x0010 R92=0x0000 R93=0x0003 R98=0x0000",
			"undocumented-register ddvdh-limit vgl-limit vcom-limit",
		}),
	.matches = ROWS(chip_match,
		{ "ili9325-spi", 10000000, PEER_FBTFT, .fbdev = true, AS_FBTFT },
		{ "ili9325-spi", 48000000, PEER_FBTFT, .fbdev = true, AS_FBTFT OVERCLOCK }),
};

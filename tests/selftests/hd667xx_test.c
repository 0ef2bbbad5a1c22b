// SPDX-License-Identifier: GPL-2.0
/* The properties, refusals and addressing of the HD66768 and HD66770 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/harness.h"

#define HD66768		"hd66768-spi3"
#define HD66770		"hd66770-spi"

#define WIDTH		8
#define PANEL(dts)	"&panel { " dts " };"
#define CHIP(dts)	"&chip { " dts " };"
#define SUPPLY(label, uv) \
	"&" label " { regulator-min-microvolt = <" #uv ">; regulator-max-microvolt = <" #uv ">; };"
#define OSCILLATOR(hz) \
	"&panel { clock-frequency = <" #hz ">; }; &chip { clock-frequency = <" #hz ">; };"
#define NO_OSCILLATOR	"&panel { /delete-property/ clock-frequency; };" \
			"&chip { /delete-property/ clock-frequency; };"
#define NO_SUPPLIES	PANEL("/delete-property/ vcc-supply; /delete-property/ vci-supply;") \
			"&vcc { regulator-always-on; }; &vci { regulator-always-on; };"

/* @dts on narrow glass, which is quick to draw */
static char *narrow(const char *board, unsigned int lines, const char *dts)
{
	return text("%s%s", board_glass(board, WIDTH, lines, 0, 0), dts);
}

/* @expected is a list such as "NL 21, duty 1/176". */
static bool state_has(const struct panel *panel, const char *expected)
{
	char *state = sim_read(panel, "state"), *list = text("%s", expected), *key;
	bool ok = true;

	while ((key = strtok_r(list, ", ", &list))) {
		char *value = strtok_r(list, ", ", &list), *seen = key_value(state, key);

		if (!seen || strcmp(seen, value)) {
			note("%s is %s, not %s", key, seen ?: "missing", value);
			ok = false;
		}
	}
	return ok;
}

FIXTURE(setting) {};

FIXTURE_VARIANT(setting) {
	const char *board;
	unsigned int lines;
	const char *dts, *state;
	/* 0 if there is no contrast control */
	unsigned int max_contrast;
};

FIXTURE_SETUP(setting) {}
FIXTURE_TEARDOWN(setting) {}

#define SETTING(name) FIXTURE_VARIANT_ADD(setting, name)

SETTING(hd66770_defaults) { HD66770, 176, "",
	"NL 21, FLD 1, B/C 0, SAP 1, AP 1, BT 0, DC 0, VC 2, VRH 0, VRL 0, VCM 30, VCOMG 0, PON 1, HWM 0, CL 0, SCN 0, frame_millihz 60741"
};

SETTING(hd66770_one_line) { HD66770, 1, "", "NL 1, SS1 0, SE1 0" };
SETTING(hd66770_power) { HD66770, 8,
	PANEL("hit,source-current = <5>; hit,amplifier-current = <4>; hit,step-up-mode = <3>;")
	PANEL("hit,step-up-clock = <6>; hit,vci-adjust = <1>; hit,vreg1-gain = <9>; hit,cadd;")
	PANEL("hit,vreg2-gain = <12>; hit,vcom-high = <17>; hit,vcom-amplitude = <22>;")
	PANEL("hit,negative-vcom;"),
	"SAP 5, AP 4, BT 3, DC 6, VC 1, VRH 9, VRL 12, VCM 17, VDV 22, VCOMG 1, CAD 1, pending_transfers 0"
};

SETTING(hd66770_gamma) { HD66770, 8,
	PANEL("hit,gamma-positive = <0 1 2 3 4 5 6 7>; hit,gamma-negative = <7 6 5 4 3 2 1 0>;")
	PANEL("hit,gamma-amplitude = <31 9>; hit,gamma-reference = <3>;"),
	"PKP0 0, PKP1 1, PKP2 2, PKP3 3, PKP4 4, PKP5 5, PRP0 6, PRP1 7, PKN0 7, PKN1 6, PKN2 5, PKN3 4, PKN4 3, PKN5 2, PRN0 1, PRN1 0, VRP 31, VRN 9, VDR 3, CAD 0"
};

SETTING(hd66770_waveform) { HD66770, 8,
	PANEL("hit,inversion-lines = <1>; hit,inversion-eor; hit,equalize = <3>;")
	PANEL("hit,gate-non-overlap = <6>; hit,source-delay = <2>;"),
	"B/C 1, EOR 1, NW 0, EQ 3, NO 2, SDT 1" };
/* The datasheet's example */
SETTING(hd66770_60_hz) { HD66770, 176, OSCILLATOR(177000), "DIV 0, RTN 0, frame_millihz 60122" };
/* Two frames are longer than the 50 ms of a display step. */
SETTING(hd66770_interlace_20_hz) { HD66770, 64,
	OSCILLATOR(320000) PANEL("hit,interlace; hit,frame-rate-hz = <20>;"),
	"fields 3, DIV 3, RTN 9, frame_millihz 20000" };
SETTING(hd66770_clock_unknown) { HD66770, 176, NO_OSCILLATOR, "frame_millihz 33967" };
SETTING(hd66770_partial) { HD66770, 20,
	PANEL("hit,gate-lines = <160>; hit,non-display-drive = <2>;"), "NL 19, SE1 19, PT 2" };
SETTING(hd66770_gate_start) { HD66770, 172,
	PANEL("hit,gate-start = <7>;") CHIP("sim,first-gate = <57>;"), "first_gate 57" };
SETTING(hd66770_gate_start_reversed) { HD66770, 20,
	PANEL("hit,gate-start = <2>; hit,reverse-commons;")
	CHIP("sim,first-gate = <193>; sim,commons-reversed;"), "GS 1, first_gate 212" };
SETTING(hd66770_id) { HD66770, 8,
	PANEL("hit,serial-id = <1>;") CHIP("sim,id = <1>;"), "display on" };
SETTING(hd66770_1v8) { HD66770, 8, SUPPLY("vcc", 1800000) SUPPLY("vci", 2500000), "display on" };
SETTING(hd66770_1v8_i80) { "hd66770-i80-16", 8, SUPPLY("vcc", 1800000), "HWM 1" };
SETTING(hd66770_1v8_m68) { "hd66770-m68-8", 8, SUPPLY("vcc", 1800000), "HWM 1" };
SETTING(hd66770_3v3) { "hd66770-i80-8", 8, SUPPLY("vcc", 3300000) SUPPLY("vci", 3300000), "HWM 1" };

SETTING(hd66768_defaults) { HD66768, 84, "",
	"duty 1/84, bias 1/11, BT 2, DC 0, AP 3, VRON 1, VRCNT 1, vrefh_mv 11100, contrast 64, B/C 0, PK1 3, PK14 22, HWM 0, frame_millihz 62500",
	127 };
SETTING(hd66768_duty_80) { HD66768, 73, "", "duty 1/80, bias 1/10", 127 };
SETTING(hd66768_duty_56) { HD66768, 56, "", "duty 1/56, bias 1/9", 127 };
SETTING(hd66768_duty_40) { HD66768, 33, "", "duty 1/40, bias 1/8", 127 };
SETTING(hd66768_duty_24) { HD66768, 24, "", "duty 1/24, bias 1/6", 127 };
SETTING(hd66768_duty_8) { HD66768, 1, "", "duty 1/8, bias 1/4", 127 };
/* The ends of Vci's range, and a voltage for each ratio between */
SETTING(hd66768_vci_2v5) { HD66768, 84, SUPPLY("vci", 2500000), "VC 0, vci1_mv 2500", 127 };
SETTING(hd66768_vci_2v76) { HD66768, 8, SUPPLY("vci", 2760000), "VC 1", 127 };
SETTING(hd66768_vci_2v85) { HD66768, 8, SUPPLY("vci", 2850000), "VC 2", 127 };
SETTING(hd66768_vci_3v3) { HD66768, 8, SUPPLY("vci", 3300000), "VC 4, vci1_mv 2748", 127 };
SETTING(hd66768_vci_3v4) { HD66768, 8, SUPPLY("vci", 3400000), "VC 5", 127 };
SETTING(hd66768_vci_3v6) { HD66768, 84,
	SUPPLY("vcc", 3600000) SUPPLY("vci", 3600000), "VC 6", 127 };
SETTING(hd66768_vci_unknown) { HD66768, 84, NO_SUPPLIES SUPPLY("vci", 3600000), "VC 6", 127 };
SETTING(hd66768_vci_is_vcc) { HD66768, 8,
	PANEL("/delete-property/ vci-supply;") "&vci { regulator-always-on; };"
	SUPPLY("vcc", 3300000) SUPPLY("vci", 3300000), "VC 4", 127 };
SETTING(hd66768_1v7) { "hd66768-spi4", 8, SUPPLY("vcc", 1700000), "display on", 127 };
SETTING(hd66768_1v8) { HD66768, 8, SUPPLY("vcc", 1800000), "display on", 127 };
SETTING(hd66768_1v7_i80) { "hd66768-i80-8", 8, SUPPLY("vcc", 1700000), "HWM 0", 127 };
SETTING(hd66768_1v8_i80) { "hd66768-i80-8", 8, SUPPLY("vcc", 1800000) PANEL("format = \"r4g4b4\";"),
	"HWM 1, colors 4096", 127 };
SETTING(hd66768_8_bit_i80) { "hd66768-i80-8", 8, PANEL("format = \"r3g3b2\";"),
	"HWM 1, colors 256", 127 };
/* V1 reaches VLPS - 0.5 V, 14.5 V, between contrast 102 and 103. */
SETTING(hd66768_supply) { HD66768, 8,
	PANEL("hit,bias = \"1/9\"; hit,boost = <6>; hit,boost-divider = <12>;")
	PANEL("hit,amplifier-current = <7>; hit,vci1-ratio = \"1.00\"; hit,contrast = <20>;")
	PANEL("hit,regulator-ratio = \"5.5\";") SUPPLY("vci", 2500000),
	"bias 1/9, vlps_mv 15000, DC 5, AP 7, vrefh_mv 16500, contrast 20", 102 };
SETTING(hd66768_boost_3) { HD66768, 84, PANEL("hit,boost = <3>;") SUPPLY("vci", 2500000),
	"vlps_mv 7500, VR 0", 106 };
SETTING(hd66768_external_vci1) { HD66768, 8,
	PANEL("hit,vci1-ratio = \"external\"; hit,boost = <4>;"), "VC 7, BT 1", 127 };
SETTING(hd66768_external_reference) { HD66768, 84,
	PANEL("hit,reference-microvolt = <1200000>;") CHIP("sim,vreflcd-microvolt = <1200000>;"),
	"VRON 0, VRCNT 0, vrefh_mv 11400", 127 };
SETTING(hd66768_thermistor) { HD66768, 8, PANEL("hit,thermistor;"), "VRON 1, VRCNT 0", 127 };
SETTING(hd66768_external_supply) { HD66768, 8,
	PANEL("hit,external-lcd-power;") CHIP("sim,external-lcd-supply;"), "AP 0, VC 7, VRON 0" };
SETTING(hd66768_palette) { HD66768, 8,
	PANEL("hit,palette = <1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 24>; hit,common-scan-form;"),
	"PK0 1, PK1 2, PK6 7, PK9 10, PK14 15, PK15 24, CSFT 1", 127 };
SETTING(hd66768_inversion) { HD66768, 84, PANEL("hit,inversion-lines = <12>;"),
	"B/C 1, EOR 0, NW 11", 127 };
SETTING(hd66768_inversion_eor) { HD66768, 84,
	PANEL("hit,inversion-lines = <7>; hit,inversion-eor;"),
	"B/C 1, EOR 1, NW 6", 127 };
/* The datasheet's second example */
SETTING(hd66768_59_hz) { HD66768, 84, OSCILLATOR(189000) PANEL("hit,frame-rate-hz = <59>;"),
	"DIV 0, RTN 13, frame_millihz 59210", 127 };
SETTING(hd66768_clock_unknown) { HD66768, 84, NO_OSCILLATOR, "frame_millihz 59523", 127 };
SETTING(hd66768_eeprom_palette) { HD66768, 8,
	PANEL("hit,eeprom-registers = <2 0x30>, <0 0x37>;") CHIP("sim,eeprom = <0x1817 0 0x0201>;"),
	"PK0 1, PK1 2, PK2 5, PK14 23, PK15 24, DPM 0, eeprom_loads 4, eeprom_writes 0", 127 };
SETTING(hd66768_eeprom_contrast) { HD66768, 8,
	PANEL("hit,eeprom-registers = <0 0x04>;") CHIP("sim,eeprom = <0x21aa>;"),
	"VR 1, contrast 42, eeprom_loads 2" };

/* The state is read after a second power-on, so a setting must also survive blanking. */
TEST_F(setting, reaches_the_chip)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, variant->board, narrow(variant->board, variant->lines, variant->dts));
	kms_start(&panel, &fb);
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(state_has(&panel, "display off"));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(state_has(&panel, variant->state));
	EXPECT_LE(llabs(panel.mode.vrefresh * 1000LL - sim_state_number(&panel, "frame_millihz")),
		  1000);

	ASSERT_EQ(!!variant->max_contrast, file_exists(panel.sysfs, "contrast"));
	if (variant->max_contrast) {
		EXPECT_EQ(variant->max_contrast, file_number(panel.sysfs, "max_contrast"));
		file_write(panel.sysfs, "contrast", "%u", variant->max_contrast);
		EXPECT_EQ(variant->max_contrast, sim_state_number(&panel, "contrast"));
	}
	EXPECT_TRUE(panel_close(&panel));
}

FIXTURE(refusal) {};

FIXTURE_VARIANT(refusal) {
	const char *board, *dts;
	/* If NULL, the message must name the property that @dts sets. */
	const char *message;
};

FIXTURE_SETUP(refusal) {}
FIXTURE_TEARDOWN(refusal) {}

#define REFUSAL(name) FIXTURE_VARIANT_ADD(refusal, name)

REFUSAL(hd66770_clock) { HD66770, PANEL("clock-frequency = <600001>;") };
REFUSAL(hd66770_frame_rate) { HD66770, PANEL("hit,frame-rate-hz = <0>;") };
REFUSAL(hd66770_inversion) { HD66770, PANEL("hit,inversion-lines = <65>;") };
REFUSAL(hd66770_gate_lines) { HD66770, PANEL("hit,gate-lines = <83>;") };
REFUSAL(hd66770_gate_start) { HD66770, PANEL("hit,gate-start = <28>;") };
REFUSAL(hd66770_non_display) { HD66770, PANEL("hit,non-display-drive = <4>;") };
REFUSAL(hd66770_non_overlap) { HD66770, PANEL("hit,gate-non-overlap = <2>;") };
REFUSAL(hd66770_source_delay) { HD66770, PANEL("hit,source-delay = <0>;") };
REFUSAL(hd66770_equalize) { HD66770, PANEL("hit,equalize = <4>;") };
REFUSAL(hd66770_source_current) { HD66770, PANEL("hit,source-current = <6>;") };
REFUSAL(hd66770_amplifier) { HD66770, PANEL("hit,amplifier-current = <0>;") };
REFUSAL(hd66770_step_up_mode) { HD66770, PANEL("hit,step-up-mode = <8>;") };
REFUSAL(hd66770_step_up_clock) { HD66770, PANEL("hit,step-up-clock = <8>;") };
REFUSAL(hd66770_vci_adjust) { HD66770, PANEL("hit,vci-adjust = <8>;") };
REFUSAL(hd66770_vreg1) { HD66770, PANEL("hit,vreg1-gain = <16>;") };
REFUSAL(hd66770_vreg2) { HD66770, PANEL("hit,vreg2-gain = <16>;") };
REFUSAL(hd66770_vcom_high) { HD66770, PANEL("hit,vcom-high = <32>;") };
REFUSAL(hd66770_vcom_amplitude) { HD66770, PANEL("hit,vcom-amplitude = <1 2>;") };
REFUSAL(hd66770_gamma_positive) { HD66770, PANEL("hit,gamma-positive = <0 0 0 0 0 0 0 8>;") };
REFUSAL(hd66770_gamma_negative) { HD66770, PANEL("hit,gamma-negative = <0 0 0 0 0 0 0>;") };
REFUSAL(hd66770_gamma_amplitude) { HD66770, PANEL("hit,gamma-amplitude = <0 32>;") };
REFUSAL(hd66770_gamma_reference) { HD66770, PANEL("hit,gamma-reference = <4>;") };
REFUSAL(hd66770_second_screen) { HD66770, PANEL("hit,second-screen = <100 0xffffffff>;") };
REFUSAL(hd66770_screens_overlap) { HD66770, PANEL("hit,second-screen = <83 8>;"),
	"hit,second-screen: lines 83 to 90 must follow the first screen's last, 83, and end by 175"
};

REFUSAL(hd66770_screen_too_long) { HD66770, PANEL("hit,second-screen = <170 7>;"),
	"hit,second-screen: lines 170 to 176" };
REFUSAL(hd66770_past_the_gates) { HD66770, PANEL("hit,gate-start = <19>;"),
	"hit,gate-start: 19 x 8 + 84 lines is past the 228 gates" };
REFUSAL(hd66770_dc) { HD66770, PANEL("hit,inversion-lines = <2>;"),
	"hit,inversion-lines: 2 without hit,inversion-eor puts DC on the glass" };
REFUSAL(hd66770_eor_alone) { HD66770, PANEL("hit,inversion-eor;"),
	"hit,inversion-eor: only allowed with hit,inversion-lines" };
REFUSAL(hd66770_equalize_negative) { HD66770, PANEL("hit,equalize = <1>; hit,negative-vcom;"),
	"hit,equalize: 1; only 0 is allowed with hit,negative-vcom" };
REFUSAL(hd66770_vci) { HD66770, SUPPLY("vci", 3600000),
	"vci-supply: 3600 mV; 2500 to 3300 mV is allowed" };

REFUSAL(hd66768_clock) { HD66768, PANEL("clock-frequency = <139999>;") };
REFUSAL(hd66768_inversion) { HD66768, PANEL("hit,inversion-lines = <1>;") };
REFUSAL(hd66768_bias) { HD66768, PANEL("hit,bias = \"1/12\";") };
REFUSAL(hd66768_boost) { HD66768, PANEL("hit,boost = <7>;") };
REFUSAL(hd66768_divider) { HD66768, PANEL("hit,boost-divider = <30>;") };
REFUSAL(hd66768_amplifier) { HD66768, PANEL("hit,amplifier-current = <8>;") };
REFUSAL(hd66768_vci1_ratio) { HD66768, PANEL("hit,vci1-ratio = \"0.5\";") };
REFUSAL(hd66768_regulator_ratio) { HD66768, PANEL("hit,regulator-ratio = \"2.1\";"),
	"\"9.0\", \"9.5\", \"10.0\"\n" };
REFUSAL(hd66768_reference) { HD66768, PANEL("hit,reference-microvolt = <5300000>;") };
REFUSAL(hd66768_contrast) { HD66768, PANEL("hit,contrast = <128>;") };
REFUSAL(hd66768_palette_size) { HD66768, PANEL("hit,palette = <0 25>;") };
REFUSAL(hd66768_palette_level) { HD66768,
	PANEL("hit,palette = <0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 26>;") };
REFUSAL(hd66768_eeprom_size) { HD66768, PANEL("hit,eeprom-registers = <0 4 1>;") };
REFUSAL(hd66768_eeprom_address) { HD66768, PANEL("hit,eeprom-registers = <64 4>;") };
REFUSAL(hd66768_eeprom_register) { HD66768, PANEL("hit,eeprom-registers = <0 4>, <1 3>;"),
	"hit,eeprom-registers: register 0x03; 0x04, 0x0c and 0x30 to 0x37 are allowed" };
REFUSAL(hd66768_vci) { HD66768, SUPPLY("vci", 2400000),
	"vci-supply: 2400 mV; 2500 to 3600 mV is allowed" };
REFUSAL(hd66768_vlps) { HD66768,
	PANEL("hit,vci1-ratio = \"1.00\"; hit,boost = <6>;") SUPPLY("vci", 3300000),
	"hit,vci1-ratio: 1.00 x 3300 mV makes Vci1 3300 mV and VLPS 19800 mV; 2500 to 2750 mV and at most 17000 mV"
};

REFUSAL(hd66768_vci1_low) { HD66768, PANEL("hit,vci1-ratio = \"0.764\";"),
	"hit,vci1-ratio: 0.764 x 3000 mV makes Vci1 2292 mV" };
REFUSAL(hd66768_v1_contrast) { HD66768,
	PANEL("hit,regulator-ratio = \"4.0\"; hit,contrast = <127>;") SUPPLY("vci", 2500000),
	"hit,contrast: contrast 127 and ratio 4.0 make V1 12000 mV; with VLPS 12500 mV and 1/11 bias it must be under 11611 mV"
};

REFUSAL(hd66768_v1_ratio) { HD66768, PANEL("hit,regulator-ratio = \"10.0\";"),
	"hit,regulator-ratio: contrast 0 and ratio 10.0 make V1 19021 mV" };
REFUSAL(hd66768_dc) { HD66768, PANEL("hit,inversion-lines = <7>;"),
	"hit,inversion-lines: 7 at 1/84 duty puts DC on the glass; add hit,inversion-eor" };
REFUSAL(hd66768_dc_eor) { HD66768, PANEL("hit,inversion-lines = <12>; hit,inversion-eor;"),
	"hit,inversion-lines: 12 at 1/84 duty puts DC on the glass; remove hit,inversion-eor" };
/* The waveform repeats after three frames, two of them alike. */
REFUSAL(hd66768_dc_in_part) { HD66768, PANEL("hit,inversion-lines = <9>;"),
	"hit,inversion-lines: 9 at 1/84 duty puts DC on the glass" };
REFUSAL(hd66768_quadruple_lines) { HD66768,
	PANEL("hit,quadruple-height; panel-timing { vactive = <2>; };"),
	"hit,quadruple-height: a screen of 2 lines from line 0; both must be multiples of 4" };
REFUSAL(hd66768_quadruple_csft) { HD66768, PANEL("hit,quadruple-height; hit,common-scan-form;"),
	"hit,quadruple-height: not allowed with hit,common-scan-form" };
REFUSAL(hd66768_external_boost) { HD66768, PANEL("hit,external-lcd-power; hit,boost = <4>;"),
	"hit,boost: not allowed with hit,external-lcd-power" };

TEST_F(refusal, comes_before_any_supply)
{
	const char *property = variant->dts + strlen("&panel { ");
	struct panel panel = { .sim = SIM_ROOT "/0" };

	MAY_SKIP();
	board_apply(variant->board, narrow(variant->board, 84, variant->dts));
	EXPECT_FALSE(panel_present(""));
	EXPECT_TRUE(klog_has(variant->message ?:
			     text("%.*s: ", (int)strcspn(property, " "), property)));
	/* Of the device's lines, one is the driver core's "probe failed". */
	EXPECT_EQ(2, count_matches(text("\n%s", klog_read(4)), "\nhd667"));
	EXPECT_TRUE(state_has(&panel, "power_ups 0"));
	EXPECT_EQ(0, sim_stat(&panel, "bytes"));
	board_remove();
}

FIXTURE(screens) {};

/* Lines 4 to 11 are the first screen, on glass of 40 lines. */
FIXTURE_VARIANT(screens) {
	const char *board, *dts, *state;
	unsigned int second_lines, scale;
};

FIXTURE_SETUP(screens) {}
FIXTURE_TEARDOWN(screens) {}

#define SCREENS(name) FIXTURE_VARIANT_ADD(screens, name)
#define SECOND_SCREEN	"hit,second-screen = <24 12>;"

SCREENS(hd66770_partial) { HD66770, "hit,gate-lines = <40>;", "NL 4, SPT 0", 0, 1 };
SCREENS(hd66770_split) { HD66770, SECOND_SCREEN, "NL 4, SPT 1", 12, 1 };
SCREENS(hd66768_partial) { HD66768, "", "duty 1/8, bias 1/4, SPT 0", 0, 1 };
SCREENS(hd66768_split) { HD66768, SECOND_SCREEN, "duty 1/24, bias 1/6, SPT 1", 12, 1 };
SCREENS(hd66768_quadruple) { HD66768, "hit,quadruple-height;", "4L 1, duty 1/8", 0, 4 };
SCREENS(hd66768_quadruple_split) { HD66768, "hit,quadruple-height;" SECOND_SCREEN,
	"4L 1, duty 1/8, SPT 1", 12, 4 };

TEST_F(screens, make_a_smaller_mode)
{
	struct canvas expected = canvas_new(WIDTH, 40);
	unsigned int lines = 8 + variant->second_lines;
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, variant->board,
		   text("%s" PANEL("%s") CHIP("sim,commons = <0 40>;"),
			board_glass(variant->board, WIDTH, 8, 0, 4), variant->dts));
	kms_start(&panel, &fb);
	ASSERT_EQ(lines / variant->scale, panel.height);
	EXPECT_TRUE(state_has(&panel, variant->state));

	canvas_noise(&fb.canvas, 1);
	for (unsigned int frame = 0; frame < 2; frame++) {
		struct canvas shown, seen;

		canvas_scroll(&fb.canvas, 1);
		ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
		shown = glass_expected(&panel, &fb.canvas);
		for (unsigned int y = 0; y < lines; y++)
			for (unsigned int x = 0; x < WIDTH; x++)
				canvas_put(&expected, x, y < 8 ? 4 + y : 24 + y - 8,
					   canvas_get(&shown, x, y / variant->scale));
		seen = glass_read(&panel, "glass");
		EXPECT_TRUE(glass_equal(&panel, &seen, &expected));
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST(eight_colors_are_the_top_bits)
{
	struct canvas expected = canvas_new(WIDTH, 16);
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, HD66770, narrow(HD66770, 16, PANEL("hit,eight-colors;")));
	kms_start(&panel, &fb);
	canvas_noise(&fb.canvas, 8);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	for (unsigned int y = 0; y < expected.height; y++)
		for (unsigned int x = 0; x < WIDTH; x++)
			canvas_put(&expected, x, y,
				   (canvas_get(&fb.canvas, x, y) >> 7 & 0x010101) * 0xff);
	EXPECT_TRUE(glass_shows(&panel, &expected));
	EXPECT_TRUE(state_has(&panel, "colors 8"));
	EXPECT_TRUE(panel_close(&panel));
}

static uint64_t power_on_ns(const char *dts)
{
	struct panel panel;
	struct fb fb;
	uint64_t ns;

	panel_open(&panel, HD66768, narrow(HD66768, 8, dts));
	ns = now_ns();
	kms_start(&panel, &fb);
	ns = now_ns() - ns;
	if (!panel_close(&panel))
		fail("a rule was broken");
	return ns;
}

/* R40h gives a time only for writes, so the model cannot judge this. */
TEST(eeprom_read_gets_as_long_as_a_write)
{
	uint64_t one, two;

	MAY_SKIP();
	one = power_on_ns(PANEL("hit,eeprom-registers = <0 0x30>;") CHIP("sim,eeprom = <0>;"));
	two = power_on_ns(PANEL("hit,eeprom-registers = <0 0x30>, <0 0x31>;")
			  CHIP("sim,eeprom = <0>;"));
	EXPECT_GE(two, one + 24 * NSEC_PER_MSEC);
}

/* With start bytes, a register costs 6 bytes, the RAM's index 3, and pixels 1 + 2 each. */
TEST(registers_that_hold_the_value_are_skipped)
{
	static const struct {
		unsigned int x, y, width, height, bytes;
	} steps[] = {
		{ 2, 1, 2, 2, 6 + 6 + 3 + 9 },
		{ 2, 3, 2, 2, 9 },		/* right below: only pixels */
		{ 2, 0, 2, 2, 6 + 3 + 9 },	/* the same window */
		{ 3, 6, 1, 1, 6 + 3 + 3 },	/* one row inside it */
		{ 5, 6, 1, 1, 6 + 6 + 3 + 3 },	/* one row outside opens it */
		{ 6, 6, 1, 1, 3 },
		{ 0, 7, 1, 1, 6 + 3 + 3 },
		{ 2, 1, 2, 2, 6 + 6 + 3 + 9 },
		{ 2, 3, 3, 2, 6 + 6 + 3 + 13 },	/* a new window needs the same address again */
	};
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, HD66770, narrow(HD66770, 8, ""));
	kms_start(&panel, &fb);
	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		struct canvas part = canvas_view(&fb.canvas, steps[i].x, steps[i].y,
						 steps[i].width, steps[i].height);
		uint64_t before = sim_stat(&panel, "bytes");

		canvas_invert(&part);
		ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
		EXPECT_EQ(steps[i].bytes, sim_stat(&panel, "bytes") - before) TH_LOG("step %u", i);
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* A retry must take the order up where the failure left it. */
TEST(power_off_survives_each_failed_transfer)
{
	struct panel panel;
	struct fb fb;
	unsigned int skip;

	PANEL_OPEN(&panel, HD66770, narrow(HD66770, 8, "/include/ \"no-reset.dtsi\""));
	kms_start(&panel, &fb);
	for (skip = 0; sim_stat(&panel, "faults") == skip; skip++) {
		sim_write(&panel, "fail", text("bus %u 1 half", skip));
		ASSERT_EQ(0, kms_dpms(&panel, false));
		sim_write(&panel, "fail", "bus 0 0");
		sleep_ms(1000);
		ASSERT_TRUE(state_has(&panel, "STB 1, AP 0"));
		ASSERT_EQ(0, kms_dpms(&panel, true));
		ASSERT_TRUE(glass_shows(&panel, &fb.canvas));
	}
	/* The order sets nine registers. */
	EXPECT_GT(skip, 9);
	EXPECT_TRUE(panel_close(&panel));
}

FIXTURE(readable) {};

FIXTURE_VARIANT(readable) {
	const char *board, *message;
};

FIXTURE_SETUP(readable) {}
FIXTURE_TEARDOWN(readable) {}

FIXTURE_VARIANT_ADD(readable, hd66770_spi) { HD66770, "not the HD66770's 0770" };
FIXTURE_VARIANT_ADD(readable, hd66770_m68) { "hd66770-m68-8", "not the HD66770's 0770" };
FIXTURE_VARIANT_ADD(readable, hd66768_i80) { "hd66768-i80-8", "not the HD66768's 0768" };

/* A scrambled 8-bit bus may be between the two halves of a word. */
TEST_F(readable, identifies_the_chip_in_any_state)
{
	char *driver, *device;
	struct panel panel;

	PANEL_OPEN(&panel, variant->board,
		   narrow(variant->board, 8, "/include/ \"no-reset.dtsi\""));
	driver = realpath(text("%s/driver", panel.sysfs), NULL);
	device = strrchr(panel.sysfs, '/') + 1;
	for (unsigned int i = 0; i < 8; i++) {
		file_write(driver, "unbind", "%s", device);
		sim_write(&panel, "control", "scramble");
		ASSERT_EQ(0, file_try_write(driver, "bind", device, strlen(device)));
	}

	file_write(driver, "unbind", "%s", device);
	sim_write(&panel, "wrong_id", "1");
	EXPECT_EQ(-ENODEV, file_try_write(driver, "bind", device, strlen(device)));
	EXPECT_TRUE(klog_has(variant->message));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Reboot and power-off while clients draw. The simulator watches the bus for a
# while after the shutdown, and counts any access as a violation.

# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

read -ra options <<<"${SIM_OPTIONS:-}"

has() {
	grep -qx "$1" final || die "no \"$1\" in: $(cat final)"
}

# shut_down BOARD drm|fbdev DTS [OPTION...]; the supplies stay on, as they do in a reboot.
shut_down() {
	cat >board.dts <<-END
		#include "$1.dts"
		&panel { panel-timing { hactive = <16>; vactive = <16>; }; };
		&chip { sim,segments = <0 16>; sim,commons = <0 16>; };
		&vcc { regulator-always-on; };
		&vci { regulator-always-on; };
		$3
	END
	"$top/scripts/sim" "${options[@]}" --timeout 200 --final final "${@:4}" board.dts -- \
		"$build/selftests/keep_drawing" "$2" </dev/null
	same "$(grep violation final)" ""
	has "0 state display off"
	has "0 state standby ${standby:-on}"
	has "0 state backlight 0"
}

reboot_with_two_panels() {
	shut_down hd66770-spi drm '#include "second-panel.dtsi"
		&vcc1 { regulator-always-on; };
		&panel1 { panel-timing { hactive = <16>; vactive = <16>; }; };
		&chip1 { sim,segments = <0 16>; sim,commons = <0 16>; };' --reboot
	has "0 state backlight_ons [1-9].*"
	has "1 state standby on"
	has "1 state display off"
}

power_off_under_fbdev() {
	shut_down hd66768-i80-8 fbdev ""
	has "0 state backlight_ons 1"
}

reboot_with_the_backlight_on_a_port() {
	shut_down hd66741-spi fbdev '#include "own-backlight.dtsi"' --reboot
	has "0 state port1 0"
}

# With its LCD supply on, the HD66108 has to go on scanning.
power_off_under_drm() {
	local standby=off

	shut_down hd66108-i80-8 drm '&chip { sim,columns = <0 15>; sim,lines = <164 149>;
		/delete-property/ sim,segments; /delete-property/ sim,commons; };'
	has "0 state backlight_ons [1-9].*"
}

# Drawing goes on, as a console's does, and must not turn the CRTC on again.
console_cannot_light_it_again() {
	# shellcheck disable=SC2016 # for the guest's shell
	"$top/scripts/sim" "${options[@]}" --timeout 200 --final final hd66741-spi -- bash -c '
		while echo >/dev/fb0 && read -r state </sys/class/drm/card0-SPI-1/enabled; do
			echo "$state" >>states
			sleep 0.02
		done &>/dev/null &
		sleep 1' </dev/null
	same "$(uniq states | tail -n 2 | xargs)" "enabled disabled"
	has "0 state backlight_ons 1"
	has "0 state vcc 0"
}

# What was drawn last stays, with its light.
picture_is_kept() {
	cat >board.dts <<-END
		#include "nju6680-spi4.dts"
		&panel { linux,when-shut-down = "keep"; };
	END
	"$top/scripts/sim" "${options[@]}" --timeout 200 --final final board.dts -- bash -c '
		echo >/dev/fb0 && sleep 1 && head -c 65536 /dev/urandom >/dev/fb0' </dev/null
	same "$(grep violation final)" ""
	has "0 state display on"
	has "0 state vcc 1"
	has "0 state backlight 1"
}

run_cases reboot_with_two_panels power_off_under_fbdev reboot_with_the_backlight_on_a_port \
	power_off_under_drm console_cannot_light_it_again picture_is_kept

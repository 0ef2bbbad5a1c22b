#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# scripts/sim as its users see it: streams, statuses, errors, overlays and switches.
# Only the last case loads a driver.

# shellcheck disable=SC2016 # scripts for the guest's shell
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

sim() {
	"$top/scripts/sim" --timeout 120 --modules gram_sim "$@"
}

arguments_and_streams_arrive_unchanged() {
	local status=0

	mkdir "a b" && cd "a b"
	head -c 100000 /dev/urandom >in
	# shellcheck disable=SC2002 # through a pipe
	cat in | WORDS=$'two\nlines' sim none -- sh -c \
		'cat; printf "%s|" "$@" "$WORDS" "$PWD" >&2; exit 42' sh '' 'a  "b' '*' \
		>out 2>err || status=$?
	same "$status" 42
	cmp in out
	same "$(grep -v '^sim: building' err)" "|a  \"b|*|two"$'\n'"lines|$PWD|"
}

# ktap.sh has put this case below /tmp.
private_directories_hide_only_the_rest() {
	mkdir inner
	echo here >inner/file
	touch beside
	cd inner
	same "$(sim --private /tmp none -- sh -c \
		'cat "$PWD/file"; ls "${PWD%/*}" | xargs; cd "$0" && ls Kbuild; touch /tmp/$1' \
		"$top" "${scratch##*/}.guest" | xargs)" "here inner Kbuild"
	[ ! -e "$scratch.guest" ]
}

bad_usage_is_explained() {
	fails 125 'hd66770-spi' sim hd6677 -- true
	fails 125 'usage' sim none true
	fails 125 'no option --fats' sim --fats none -- true
	fails 125 'whole seconds' sim --timeout soon none -- true
	fails 125 'cannot find.*nothing' sim --modules nothing none -- true
	echo 'not a tree' >bad.dts
	fails 125 'does not compile' sim bad.dts -- true
	echo 'not an overlay' >bad.dtbo
	fails 125 'cannot apply the board' sim bad.dtbo -- true
	printf '#include "hd66741-spi.dts"\n&chip { sim,bus = "usb"; };\n' >usb.dts
	fails 0 'sim,bus is "usb"' sim usb.dts -- true
	fails 127 'no-such-program' sim none -- no-such-program
}

kernel_reports_and_hangs_fail() {
	fails 125 'reported.*WARNING: staged' sim none -- sh -c 'echo "WARNING: staged" >/dev/kmsg'
	fails 125 'no end after 1 s' sim --timeout 1 none -- sleep infinity
}

overlays_come_and_go() {
	local board

	for board in "$top"/tests/boards/*.dts; do
		"$top/scripts/dtbo" "$board" "board-$(basename "$board" .dts).dtbo"
	done
	printf '#include "%s"\n' hd66741-spi.dts {second-panel,touch,no-reset}.dtsi >two.dts
	echo '&chip { sim,segments = <3 10>; }; &backlight { status = "disabled"; };' >>two.dts
	echo '/dts-v1/; /plugin/; &backlight { status = "okay"; };' >late.dts
	"$top/scripts/dtbo" late.dts late.dtbo

	sim --reboot --final final two.dts -- bash -ec '
		cd /sys/kernel/debug/gram-sim
		head -n 2 0/glass 1/glass -q
		ls /sys/class/backlight | wc -l
		cat "$OLDPWD/late.dtbo" >apply
		ls /sys/class/backlight
		echo last >remove
		sleep 0.1
		grep -qE "^polls [1-9][0-9]" touch
		echo wipe >0/control
		echo bus 1 -1 half >0/fail
		for file in 0/fail 0/control apply remove; do
			echo nonsense 2>/dev/null >$file && exit 1
		done
		echo all >remove
		grep "^0 state power_ups" removed
		for board in "$OLDPWD"/board-*.dtbo; do
			echo all >remove
			cat "$board" >apply
			[ -e 0/glass ] && [ ! -e 1 ] || exit 1
		done' >out
	same "$(xargs <out)" "P6 10 80 P6 128 128 0 gram-sim-backlight 0 state power_ups 2"
	grep -qx '0 state vcc 0' final
}

# lpj= stands for a delay loop that was calibrated while the machine was busy.
real_time_keeps_the_bus_rules() {
	sim --real-time --append lpj=1000 --modules hd66741 --final final hd66741-spi -- \
		sh -c 'head -c 20000 /dev/urandom >/dev/fb0; sleep 0.3'
	grep -q '^0 state power_ups [1-9]' final
	same "$(grep violation final)" ""
}

run_cases arguments_and_streams_arrive_unchanged private_directories_hide_only_the_rest \
	bad_usage_is_explained kernel_reports_and_hangs_fail overlays_come_and_go \
	real_time_keeps_the_bus_rules

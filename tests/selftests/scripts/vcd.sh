#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A driver's traffic goes through the trace and scripts/trace2vcd, and sigrok's
# own decoders must find the same bytes in the waveforms.

# shellcheck disable=SC2016 # scripts for the guest's shell
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

need sigrok-cli

# The HD66741 has the smallest frame, and answers on both kinds of bus.
record() {
	local name

	printf '#include "hd66741-spi.dts"\n&panel { spi-cpol; spi-cpha; };\n' >mode3.dts
	for name in hd66741-{spi,i80-8,m68-4} nju6680-spi4 mode3.dts; do
		"$top/scripts/dtbo" "$name" "${name%.dts}.dtbo"
	done
	"$top/scripts/sim" none -- bash -ec '
		sim=/sys/kernel/debug/gram-sim
		for board in *.dtbo; do
			cat "$board" >$sim/apply
			seq 2000 >/dev/fb0
			sleep 2
			cat $sim/0/trace >"../${board%.dtbo}.trace"
			cat $sim/0/stats >"../${board%.dtbo}.stats"
			echo all >$sim/remove
		done'
}

# decode BOARD DECODER ANNOTATION: a word a line, in lower case
decode() {
	"$top/scripts/trace2vcd" "../$1.trace" >"$1.vcd"
	sigrok-cli -I vcd:compress=100 -i "$1.vcd" -P "$2" -A "$3" | awk '{ print tolower($2) }'
}

# serial BOARD [DECODER-OPTIONS]
serial() {
	local spi=spi:clk=SCK:mosi=MOSI:miso=MISO:cs=CS${2:-}

	grep ' serial ' "../$1.trace" | tr ' ' '\n' | grep -xE '[0-9a-f]{2}(/..)?' >bytes
	same "bytes $(wc -l <bytes)" "$(grep ^bytes "../$1.stats")"
	(($(sort -u bytes | wc -l) > 10))
	cut -c1-2 bytes | diff - <(decode "$1" "$spi" spi=mosi-data)
	sed 's|^..$|ff|; s|.*/||' bytes | diff - <(decode "$1" "$spi" spi=miso-data)
}

# parallel BOARD CYCLES DECODER-OPTIONS
parallel() {
	sed -nE "s/.* ($2) .*data=(\w+).*/\2/p" "../$1.trace" >words
	(($(wc -l <words) > 1280))
	# The decoder shows a word only once the next has begun.
	sed '$d' words | diff - <(decode "$1" "parallel:$3" parallel=items)
}

spi_mode_0() { serial hd66741-spi; }
spi_mode_3() { serial mode3 :cpol=1:cpha=1; }
spi_with_rs() { serial nju6680-spi4; }
bus_8080() { parallel hd66741-i80-8 write "clk=WR$(printf ':d%s=D%s' {0..7}{,})"; }
bus_6800() {
	parallel hd66741-m68-4 'write|read' "clk=E:clock_edge=falling$(printf ':d%s=D%s' {0..3}{,})"
}

other_files_are_refused() {
	fails 1 'not a trace' "$top/scripts/trace2vcd" "$top/COPYING"
	fails 1 'cannot read' "$top/scripts/trace2vcd" absent
}

run_cases record spi_mode_0 spi_mode_3 spi_with_rs bus_8080 bus_6800 other_files_are_refused

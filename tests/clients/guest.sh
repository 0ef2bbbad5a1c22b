#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: guest.sh DRIVER DIRECTORY [CASE...]
#
# Inside the simulator, run unmodified clients on DRIVER's display. The glass at
# each check is saved in DIRECTORY.

# shellcheck disable=SC2016,SC2154 # the manual's commands are expanded later, and set variables
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/selftests/lib/ktap.sh
. "$(dirname "$0")/../selftests/lib/ktap.sh"

set -e
driver=$1 album=$2
manual=$(<"$top/Documentation/usage.rst")

# The clients run as root on the host's files; keep what they write in the guest.
HOME=$(mktemp -d /run/home.XXXXXX)
export HOME XDG_RUNTIME_DIR=$HOME XDG_CONFIG_HOME=$HOME

# The manual gives the very commands that run here.
documented() {
	[[ $manual == *"  $1"$'\n'* ]] || die "usage.rst does not have: $1"
}

run() {
	documented "$1"
	eval "$1"
}

run 'device=$(echo /sys/bus/*/drivers/$driver/*/drm/..)'
run 'card=$(basename $device/drm/card*)'
run 'fb=$(basename $device/graphics/fb*)'
run 'connector=$(basename $device/drm/$card/$card-* | cut -d- -f2-)'
run 'mode=$(cat $device/drm/$card/$card-*/modes)'
width=${mode%x*} height=${mode#*x}
node=$(realpath "$device/of_node")
chip=$(basename "$(dirname "$(grep -l "^# chip $driver " /sys/kernel/debug/gram-sim/*/trace)")")
sim=/sys/kernel/debug/gram-sim/$chip
photos=0

# start COMMAND [ARGUMENT...]: a client as the manual has it, with its keyboard on descriptor 3.
start() {
	documented "$1"
	[ -p keyboard ] || mkfifo keyboard
	exec 3<>keyboard
	trap 'jobs -pr | xargs -r kill || true; wait; echo none >"$device/dither"' EXIT
	eval "exec $*" <&3 &
	client=$!
}

# eventually COMMAND...
eventually() {
	for _ in {1..50}; do
		! "$@" || return 0
		sleep 0.2
	done
	die "never true: $*"
}

shows() {
	local status=0

	"$build/selftests/shows" "$node" "$chip" "$@" 2>&1 | uniq | tail -n 20 || status=$?
	photos=$((photos + 1))
	cat "$sim/glass" >glass.ppm
	pnmtopng -quiet glass.ppm >"$album/${PWD##*/}-$photos.png"
	return "$status"
}

# picture NAME NUMBER: the number and some noise on a gradient, as NAME.ppm and NAME.png
picture() {
	pamgradient rgb:f/0/0 rgb:0/f/0 rgb:0/0/f rgb:f/f/f "$width" "$height" |
		pnmpaste <(pgmnoise -randomseed "$2" 20 20) $((4 * $2)) $((3 * $2 + 16)) |
		pnmpaste <(pbmtext -builtin fixed -nomargins " $2 ") 3 2 |
		pamdepth 255 | ppmtoppm >"$1.ppm"
	pnmtopng -force "$1.ppm" >"$1.png"
}

# plain NAME RR/GG/BB
plain() {
	ppmmake "rgb:$2" "$width" "$height" >"$1.ppm"
}

# SMPTE colour bars, in modetest's proportions
bars() {
	awk -v w="$width" -v h="$height" 'BEGIN {
		split("192 192 192,192 192 0,0 192 192,0 192 0,192 0 192,192 0 0,0 0 192", bar, ",")
		split("0 33 76,255 255 255,50 0 106,19 19 19,9 9 9,19 19 19,29 29 29,19 19 19",
			foot, ",")
		black = foot[4]
		five = int(w * 5 / 7)
		print "P3", w, h, 255
		for (y = 0; y < h; y++) {
			for (x = 0; x < w; x++) {
				n = int(x * 7 / w)
				if (y < int(h * 6 / 9))
					print bar[1 + n]
				else if (y < int(h * 7 / 9))
					print n % 2 ? black : bar[7 - n]
				else if (x < five)
					print foot[1 + int(x * 4 / five)]
				else if (x < int(w * 6 / 7))
					print foot[5 + int((x - five) * 3 / int(w / 7))]
				else
					print black
			}
		}
	}' | ppmtoppm >bars.ppm
}

# Lossless, and slow enough for each frame to stand still; mpv cuts the last one short.
film() {
	if [ ! -e ../video.mkv ]; then
		for number in {1..8}; do
			picture "../frame$number" "$number"
		done
		mpv --really-quiet --mf-fps=5 'mf://../frame*.png' --ovc=ffv1 --o=../video.mkv
	fi
	cp ../video.mkv ../frame[1-7].ppm .
}

modetest_patterns() {
	bars
	start 'modetest -M $driver -s $connector:$mode'
	shows bars.ppm
	echo >&3
	wait "$client"

	# Each byte is 0x77.
	plain rgb565 73/ef/bd
	start 'modetest -M $driver -s $connector:$mode@RG16 -F plain'
	shows rgb565.ppm
	echo >&3
	wait "$client"
}

# The rate that modetest measures is no more than the mode's.
modetest_flips() {
	start 'modetest -M $driver -s $connector:$mode -v' >output 2>&1
	eventually grep -q ^freq: output
	echo >&3
	wait "$client"
	cat output
	awk -F '[- H]' '/^setting mode/ { mode = $4 } /^freq:/ { seen = $2 }
		END { exit !(seen > 5 && seen <= mode * 1.02) }' output
	same "$(<"$sim/violations")" ''
}

mpv_video() {
	film
	start 'mpv --vo=drm --drm-device=/dev/dri/$card --swapchain-depth=1 video.mkv'
	shows frame?.ppm
	wait "$client"
}

# On a lit display kmssink leaves the mode alone, and puts the plane in the middle.
gstreamer_video() {
	local -x GST_PLUGIN_SYSTEM_PATH=$PWD/plugins

	# To look through all of GStreamer's plugins would take most of the time.
	mkdir plugins
	ln -s /usr/lib/*/gstreamer-1.0/libgst{coreelements,rawparse,kms}.so plugins
	plain black 0/0/0
	for number in {1..5}; do
		picture whole "$number"
		pamcut 0 0 48 40 whole.ppm | tee part.ppm | tail -c $((3 * 48 * 40)) >>video.rgb
		pnmpaste part.ppm $(((width - 48) / 2)) $(((height - 40) / 2)) black.ppm \
			>"frame$number.ppm"
	done

	run 'echo 0 >/sys/class/graphics/$fb/blank'
	run "video='filesrc location=video.rgb ! rawvideoparse format=rgb width=48 height=40'"
	start 'gst-launch-1.0 $video framerate=2/1 ! kmssink driver-name=$driver'
	shows frame?.ppm
	wait "$client"
}

# slides COMMAND: a program from this directory shows two pictures, and ends
slides() {
	ln -s "$top"/tests/clients/*-program .
	picture one 1
	picture two 2
	start "$1" one.ppm two.ppm
	shows one.ppm
	echo >&3
	shows two.ppm
	echo >&3
	wait "$client"
}

sdl_slides() {
	slides 'env SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX=${card#card} ./sdl-program'
}

qt_slides() {
	slides 'env QT_QPA_PLATFORM=linuxfb:fb=/dev/$fb QT_QPA_FB_HIDECURSOR=1 ./qt-program'
}

weston_desktop() {
	film
	picture background 0
	cat >"$XDG_CONFIG_HOME/weston.ini" <<-EOF
		[shell]
		background-image=$PWD/background.png
		panel-position=none
	EOF
	start 'weston --tty=2 --drm-device=$card --use-pixman --continue-without-input'
	shows background.ppm

	WAYLAND_DISPLAY=wayland-1 mpv --vo=wlshm --fs --loop video.mkv &
	shows frame?.ppm
	kill $!
	shows background.ppm
	kill "$client"
	wait "$client"
}

xorg_desktop() {
	local -x DISPLAY=:1

	sed -n "s|/card1|/$card|; /^  Section/,/^  EndSection/p" <<<"$manual" >panel.conf
	start 'Xorg :1 vt3 -noreset -config $PWD/panel.conf'
	eventually xsetroot -solid '#e0c040'
	plain root e0/c0/40
	shows root.ppm

	# Xorg draws the cursor itself, in the middle of the screen.
	pbmmake -black 8 8 | pbmtoxbm >cursor.xbm
	sed -i '2a #define noname_x_hot 0\n#define noname_y_hot 0' cursor.xbm
	xsetroot -cursor cursor.xbm cursor.xbm
	pnmpaste <(pbmmake -black 8 8) $((width / 2)) $((height / 2)) root.ppm >cursor.ppm
	shows cursor.ppm

	picture whole 1
	pamcut 0 0 27 29 whole.ppm | tee window.ppm | pnmtoxwd -quiet -directcolor >window.xwd
	xwud -in window.xwd -geometry +3+5 &
	pnmpaste window.ppm 3 5 cursor.ppm >desktop.ppm
	shows desktop.ppm

	run 'echo ordered >$device/dither'
	shows desktop.ppm

	run 'xset dpms force off'
	eventually grep -qx 'vcc 0' "$sim/state"
	xset dpms force on
	shows desktop.ppm

	kill $!
	shows cursor.ppm
	kill "$client"
	wait "$client"
}

fbi_slides() {
	picture one 1
	picture two 2
	plain black 0/0/0
	run 'fbi -T 1 -d /dev/$fb --noverbose --timeout 3 --once one.png two.png'
	shows one.ppm
	shows two.ppm
	shows black.ppm
}

set +e
shift 2
[ $# != 0 ] ||
	set -- fbi_slides modetest_patterns modetest_flips mpv_video gstreamer_video sdl_slides \
		qt_slides weston_desktop xorg_desktop
run_cases "$@"

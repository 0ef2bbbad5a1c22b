#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The judges of all other tests, the choice of a kernel, and what the demo says to a
# bad picture

set -uo pipefail
cd "$(dirname "$0")/../../.." || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
count=0

# report NAME SEEN EXPECTED-PATTERN
report() {
	# shellcheck disable=SC2053 # it is a pattern
	if [[ $2 == $3 ]]; then
		echo "ok $((++count)) $1"
	else
		echo "# saw: ${2//$'\n'/ }"
		echo "not ok $((++count)) $1"
	fi
}

# judge NAME "PASSED FAILED SKIPPED" LINE...
judge() {
	report "$1" "$(printf '%s\n' "${@:3}" |
		awk -v skips="$work/skips" -f scripts/lib/ktap.awk | tail -n 1)" "$2"
}

# igt NAME "PASSED FAILED" LINE...
igt() {
	report "$1" "$(printf '%s\n' "${@:3}" |
		awk -v least=1 -f tests/igt/judge.awk "$work/expected" - | tail -n 1)" "$2"
}

# demo NAME IMAGE MESSAGE
demo() {
	report "$1" "$(IMAGE=$2 scripts/demo 2>&1; echo "status $?")" "*IMAGE=$2*$3*status 1"
}

echo "KTAP version 1"
echo 1..20

echo "no moon" >"$work/skips"
judge passes "2 0 0" 1..2 "ok 1 a" "ok 2 b"
judge failure "1 1 0" 1..2 "ok 1 a" "not ok 2 b"
judge cut-short "1 1 0" 1..2 "ok 1 a"
judge no-plan "1 1 0" "ok 1 a"
judge silence "0 1 0" ""
judge listed-skip "0 0 1" 1..1 "ok 1 a # SKIP no moon"
judge other-skip "0 1 0" 1..1 "ok 1 a # SKIP no sun"
judge nested "2 0 0" "[    0.1] 1..1" "[    0.1]     1..2" "[    0.2]     ok 1 a" \
	"[    0.2]     ok 2 b" "[    0.2] ok 1 suite"
judge nested-cut-short "1 1 0" 1..1 "    1..2" "    ok 1 a" "ok 1 suite"
judge suite-fails-alone "1 1 0" 1..1 "    1..1" "    ok 1 a" "not ok 1 suite"

printf '%s\n' "FAIL p@known" "SKIP p@2x-.*" >"$work/expected"
igt igt-listed "1 0" "p@a SUCCESS" "p@known FAIL" "p@2x-a SKIP"
igt igt-other-failure "1 1" "p@a SUCCESS" "p@known-too FAIL"
igt igt-other-result "1 2" "p@a SUCCESS" "p@known CRASH" "p@2x-a FAIL"
igt igt-other-skip "1 1" "p@a SUCCESS" "p@b SKIP"
igt igt-violation "1 1" "p@a SUCCESS" "p VIOLATION"
igt igt-too-few "0 1" "p@known FAIL"

report checked-series "$(
	cache=$work
	# shellcheck source=scripts/lib/debian.sh
	. scripts/lib/debian.sh
	printf 'linux-%s+deb13\n' 6.19.2 7.3.12 7.4.1 7.10.1 8.0 | up_to_series 7.3 | xargs
)" "linux-6.19.2+deb13 linux-7.3.12+deb13"

demo missing-image "$work/none.png" "no such file"
demo directory "$work" "not a file"
demo not-a-picture "$work/skips" "not a PNG"

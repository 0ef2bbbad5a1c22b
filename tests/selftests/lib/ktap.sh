# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For selftests that are scripts. A case is a function that runs under "set -e"
# in an empty directory; its parent directory is shared by all cases.

# shellcheck source=scripts/lib/base.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../../scripts/lib/base.sh"

same() {
	[ "$1" = "$2" ] || die "got \"$1\", expected \"$2\""
}

# fails STATUS PATTERN COMMAND...
fails() {
	local output status=0

	output=$("${@:3}" 2>&1 </dev/null) || status=$?
	if [ $status != "$1" ] || ! grep -qE "$2" <<<"$output"; then
		die "${*:3}: expected status $1 and \"$2\", got $status and: $output"
	fi
}

run_cases() {
	local name number=0 result=0

	scratch=$(mktemp -d /tmp/gram-test.XXXXXX)
	trap 'rm -rf "$scratch"' EXIT
	printf 'KTAP version 1\n1..%d\n' $#
	for name; do
		mkdir "$scratch/$name"
		# Not in a condition, where the shell would ignore "set -e"
		(
			set -eEu -o pipefail
			trap 'say "line $LINENO: $BASH_COMMAND"' ERR
			cd "$scratch/$name"
			"$name"
		) >"$scratch/log" 2>&1
		# shellcheck disable=SC2181
		if [ $? = 0 ]; then
			echo "ok $((++number)) $name"
		else
			tail -n 40 "$scratch/log" | sed 's/^/# /'
			echo "not ok $((++number)) $name"
			result=1
		fi
	done
	exit $result
}

# SPDX-License-Identifier: GPL-2.0
#
# Usage: awk -v board=NAME -v least=N -v logs=DIRECTORY -f judge.awk EXPECTED RESULTS...
#
# Hold lines of "SUBTEST RESULT" against those of "RESULT PATTERN" in EXPECTED. This
# prints what is wrong, the board's counts, and at last "PASSED FAILED".

function is_expected(name, result,	i) {
	for (i = 0; i < rules; i++)
		if (result == results[i] && name ~ patterns[i])
			return 1
	return 0
}

BEGIN {
	rules = 0
}

FILENAME == ARGV[1] {
	if (NF && $1 !~ /^#/) {
		results[rules] = $1
		patterns[rules++] = "^(" $2 ")$"
	}
	next
}

$2 == "SUCCESS" {
	passed++
	next
}

is_expected($1, $2) {
	if ($2 == "SKIP")
		skipped++
	else
		excused++
	next
}

{
	print board ": " $1 ": " $2 ", which is not expected; see " logs
	failed++
}

END {
	if (passed < least) {
		print board ": fewer than " least " subtests have passed"
		failed++
	}
	printf "%s: %d subtests pass; %d skip and %d fail for a listed cause\n", board, passed,
	       skipped, excused
	print passed + 0, failed + 0
}

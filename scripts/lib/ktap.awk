# SPDX-License-Identifier: GPL-2.0
#
# Usage: awk -v skips=FILE -f scripts/lib/ktap.awk LOG
#
# Judge a KTAP log, which may be nested and have kernel time stamps. Prints a
# line for each failure, then "PASSED FAILED SKIPPED". A skip fails unless its
# reason is a line of FILE, and so does a plan that is missing or not met.

function fail(why) {
	print why
	failed++
}

function close_plan(depth) {
	if (depth in plan && plan[depth] != seen[depth])
		fail(seen[depth] " results where " plan[depth] " were planned")
	delete plan[depth]
}

BEGIN {
	while ((getline line < skips) > 0)
		if (line !~ /^(#|$)/)
			allowed[line] = 1
}

{
	sub(/\r$/, "")
	sub(/^(<[0-9]+>)?\[ *[0-9]+\.[0-9]+\] /, "")
	match($0, /^ */)
	depth = RLENGTH
	$0 = substr($0, depth + 1)
}

/^1\.\.[0-9]+/ {
	close_plan(depth)
	plan[depth] = substr($1, 4) + 0
	seen[depth] = 0
	planned += !depth
}

/^Bail out!/ {
	fail($0)
}

/^(not )?ok [0-9]+/ {
	# A result that follows deeper ones sums them up, and is not counted again.
	summary = last > depth
	for (; last > depth; last--)
		close_plan(last)
	last = depth
	seen[depth]++

	if (/^not/) {
		if (!summary || !failed)
			fail($0)
	} else if (summary) {
		next
	} else if (!match($0, /# (SKIP|XFAIL|XPASS|TODO) */)) {
		passed++
	} else if (substr($0, RSTART + RLENGTH) in allowed) {
		skipped++
	} else {
		fail($0 " (not a listed reason)")
	}
}

END {
	for (; last >= 0; last--)
		close_plan(last)
	if (!planned || !(passed + failed + skipped))
		fail("no plan, or no results")
	print passed + 0, failed + 0, skipped + 0
}

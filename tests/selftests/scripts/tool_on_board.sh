#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The tinygram command, against simulated chips. Arguments choose cases by name.

# shellcheck source=tests/selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

need python3:/usr/bin/python3 cpp device-tree-compiler:dtc sigrok-cli
exec /usr/bin/python3 -B "$top/tests/tool/on_board.py" "$@"

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The preamble of every script: it stops at the first failure, and has base.sh.

set -euo pipefail
# shellcheck source=scripts/lib/base.sh
. "$(dirname "${BASH_SOURCE[0]}")/base.sh"

# A calling make must not pass its variables to the builds for the simulator.
unset MAKEFLAGS MFLAGS MAKELEVEL CROSS_COMPILE

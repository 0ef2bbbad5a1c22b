# SPDX-License-Identifier: GPL-2.0
"""The cases that need the simulator, in one boot."""

import checking  # noqa: F401
import harness
import round_trip  # noqa: F401
import tuning  # noqa: F401

harness.main()

# SPDX-License-Identifier: GPL-2.0
"""The tinygram command: import start-up code, tune a panel, check a board."""

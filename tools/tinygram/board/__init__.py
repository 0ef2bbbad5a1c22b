# SPDX-License-Identifier: GPL-2.0
"""The running system: its displays, its log and its boot configuration."""

# SPDX-License-Identifier: GPL-2.0
"""Start-up sequences that are data: other drivers' files, and captures of a bus."""

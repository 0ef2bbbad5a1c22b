# SPDX-License-Identifier: GPL-2.0
"""tinygram tune: a test card, questions, and the properties that follow from the answers."""

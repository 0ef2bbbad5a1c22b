# SPDX-License-Identifier: GPL-2.0

project = "tinygram"
author = "The tinygram project"
copyright = author
highlight_language = "none"

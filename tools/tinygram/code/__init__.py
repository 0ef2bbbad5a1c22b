# SPDX-License-Identifier: GPL-2.0
"""Start-up code in C, C++ or Python, read without running it.

    text -> lexer -> preprocessor -> c_parser -+-> walker -> calls -> writes
    text ----------> python_parser ------------+

The account then names each write in the file that is not among those.
The walker follows constants through a syntax tree and lists the calls that may
reach the bus. It has no operation that touches anything outside that tree.
"""

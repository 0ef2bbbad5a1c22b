# SPDX-License-Identifier: GPL-2.0
"""Translate Python's own syntax tree. Nothing is compiled or imported."""

from __future__ import annotations

import ast
import io
import re
import textwrap
import warnings

from ..report import Failure
from . import scopes
from .lexer import MAX_NAME
from .syntax import Function, Node, Program, Scope

OPERATORS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.FloorDiv: "/", ast.Mod: "%",
    ast.LShift: "<<", ast.RShift: ">>", ast.BitOr: "|", ast.BitAnd: "&", ast.BitXor: "^",
    ast.And: "&&", ast.Or: "||", ast.Not: "!", ast.Invert: "~", ast.USub: "-", ast.UAdd: "+",
    ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.Is: "is", ast.IsNot: "is not", ast.In: "in",
}
MAX_BYTES = 4096
MAX_CODE = 1 << 20
# The rows of a font or a picture, up to their comments; and so many of them that it is one
ROW = re.compile(r"[ \t]*(?:[\d\[(][\w ,()\[\]]*,|b(['\"])[^\n]*\1[ \\]*)")
NUMBERS = re.compile(r"(?<=,)[ ,0-9a-fA-Fx]{100000,},")
BYTES = re.compile(r"(?<=\\x[0-9a-fA-F]{2})[\\x0-9a-fA-F]{100000,}")
CUT = "__cut__"
MAX_ROWS = 20 * MAX_BYTES


def _operator(node: ast.AST) -> str:
    return OPERATORS.get(type(node), "?")


def _dotted(node: ast.expr) -> str:
    if isinstance(node, ast.Attribute):
        return f"{_dotted(node.value)}.{node.attr[:MAX_NAME]}"
    return node.id[:MAX_NAME] if isinstance(node, ast.Name) else ""


def _constant(value: object, line: int) -> Node:
    if value is None:
        return Node("number", line, "None")
    if isinstance(value, int) and value.bit_length() <= 64:
        return Node("number", line, value=int(value))
    if isinstance(value, bytes) and len(value) <= MAX_BYTES:
        return Node("list", line, "", [Node("number", line, value=byte) for byte in value], 1)
    return Node("opaque", line, value=isinstance(value, bytes))


def _unread(node: ast.expr | ast.stmt, otherwise: str) -> Node:
    """What is not translated must not hide a call."""
    called = [_dotted(part.func).rpartition(".")[2] for part in ast.walk(node)
              if isinstance(part, ast.Call)]
    return Node("bad" if called else otherwise, node.lineno, " ".join(called))


def _call(node: ast.Call) -> Node:
    name, line = _dotted(node.func), node.lineno
    first = node.args[0] if node.args else None
    if name.endswith(".fromhex") and isinstance(first, ast.Constant):
        try:
            return _constant(bytes.fromhex(str(first.value)), line)
        except ValueError:
            return Node("opaque", line)
    if name == "map" and len(node.args) == 2:
        item = Node("name", line, "_")
        return Node("each", line, kids=[item, _expression(node.args[1]),
                                        Node("call", line, _dotted(node.args[0]), [item])])
    named = [Node("named", line, word.arg or "", [_expression(word.value)])
             for word in node.keywords]
    return Node("call", line, name, [*map(_expression, node.args), *named])


def _expression(node: ast.expr) -> Node:
    line = node.lineno

    def build(kind: str, text: str, *kids: ast.expr) -> Node:
        return Node(kind, line, text, [_expression(kid) for kid in kids])

    if isinstance(node, ast.Constant):
        return _constant(node.value, line)
    if isinstance(node, ast.Name):
        return build("name", node.id[:MAX_NAME])
    if isinstance(node, ast.Attribute):
        return build("member", node.attr[:MAX_NAME], node.value)
    if isinstance(node, ast.Call):
        return _call(node)
    if isinstance(node, (ast.List, ast.Tuple)) and any(
            isinstance(item, ast.Name) and item.id == CUT for item in node.elts):
        return Node("opaque", line, value=1)
    if isinstance(node, (ast.List, ast.Tuple)):
        return build("list", "", *node.elts)
    if isinstance(node, ast.Dict) and all(node.keys):
        return Node("list", line, kids=[build("list", "", key, value) for key, value
                                        in zip(node.keys, node.values) if key])
    if isinstance(node, ast.Starred):
        return build("unary", "spread", node.value)
    if isinstance(node, ast.Await):
        return _expression(node.value)
    if isinstance(node, ast.UnaryOp):
        return build("unary", _operator(node.op), node.operand)
    if isinstance(node, ast.BinOp):
        return build("binary", _operator(node.op), node.left, node.right)
    if isinstance(node, ast.Compare) and len(node.ops) == 1:
        return build("binary", _operator(node.ops[0]), node.left, node.comparators[0])
    if isinstance(node, ast.BoolOp):
        result = _expression(node.values[0])
        for value in node.values[1:]:
            result = Node("binary", line, _operator(node.op), [result, _expression(value)])
        return result
    if isinstance(node, ast.IfExp):
        return build("choice", "", node.test, node.body, node.orelse)
    if isinstance(node, ast.Subscript) and not isinstance(node.slice, ast.Slice):
        return build("index", "", node.value, node.slice)
    if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice):
        if not node.slice.step:
            ends = [_expression(end) if end else _constant(default, line) for end, default
                    in ((node.slice.lower, 0), (node.slice.upper, 1 << 30))]
            return Node("slice", line, kids=[_expression(node.value), *ends])
    if isinstance(node, ast.ListComp) and len(node.generators) == 1:
        source = node.generators[0]
        if isinstance(node.elt, ast.Call) and not source.ifs:
            return build("each", "", source.target, source.iter, node.elt)
    return _unread(node, "opaque")


class Translator:
    def __init__(self) -> None:
        self.program = Program(Node("block", 0))
        self.scope: Scope = ()

    def block(self, statements: list[ast.stmt], line: int) -> Node:
        return Node("block", line, kids=[self._statement(node) for node in statements])

    def _function(self, node: ast.FunctionDef | ast.AsyncFunctionDef) -> None:
        names = [argument.arg for argument in node.args.posonlyargs + node.args.args]
        parameters = [Node("declare", node.lineno, name[:MAX_NAME]) for name in names]
        for parameter, default in zip(reversed(parameters), reversed(node.args.defaults)):
            parameter.kids.append(_expression(default))
        if names[:1] in (["self"], ["cls"]):
            del parameters[0]
        if node.args.vararg:
            parameters.append(Node("declare", node.lineno, node.args.vararg.arg))
        self.program.functions.append(Function(
            node.name[:MAX_NAME], node.lineno, parameters, self.block(node.body, node.lineno),
            variadic=bool(node.args.vararg), scope=self.scope))

    def _statement(self, node: ast.stmt) -> Node:
        line = node.lineno
        if isinstance(node, ast.Expr):
            return _expression(node.value)
        if isinstance(node, ast.Assign):
            value = _expression(node.value)
            for target in node.targets:
                value = Node("assign", line, "", [_expression(target), value])
            return value
        if isinstance(node, (ast.AnnAssign, ast.AugAssign)) and node.value:
            mark = _operator(node.op) if isinstance(node, ast.AugAssign) else ""
            return Node("assign", line, mark, [_expression(node.target), _expression(node.value)])
        if isinstance(node, ast.If):
            if isinstance(node.test, ast.Compare) and _dotted(node.test.left) == "__name__":
                return self.block(node.body, line)
            return Node("if", line, kids=[_expression(node.test), self.block(node.body, line),
                                          self.block(node.orelse, line)])
        if isinstance(node, ast.For) and not node.orelse:
            return Node("each", line, kids=[_expression(node.target), _expression(node.iter),
                                            self.block(node.body, line)])
        if isinstance(node, ast.While) and not node.orelse:
            return Node("loop", line, kids=[_expression(node.test), self.block(node.body, line),
                                            Node("block", line)])
        if isinstance(node, ast.Return):
            return Node("jump", line, "return", [_expression(node.value)] if node.value else [])
        if isinstance(node, (ast.Break, ast.Continue)):
            return Node("jump", line, "break" if isinstance(node, ast.Break) else "continue")
        if isinstance(node, ast.ClassDef):
            self.scope += (node.name,)
            block = self.block(node.body, line)
            self.scope = self.scope[:-1]
            return block
        if isinstance(node, (ast.With, ast.AsyncWith)):
            return self.block(node.body, line)
        if isinstance(node, ast.Try):
            block = self.block(node.body + node.orelse + node.finalbody, line)
            for handler in node.handlers:       # nothing is taken to fail
                block.kids.append(Node("if", line, kids=[
                    Node("number", line), self.block(handler.body, line), Node("block", line)]))
            return block
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
            self._function(node)
            return Node("block", line)
        return _unread(node, "block")


def _without_pictures(text: str) -> str:
    """Cut the rows of a very large table short; what is left still shows that it is one."""
    text = BYTES.sub(r"\\x00" * MAX_BYTES, NUMBERS.sub(f"{CUT},", text))
    lines, size = io.StringIO(), 0
    for line in io.StringIO(text):
        row = ROW.match(line)
        rest = line[row.end():].strip() if row else line.strip()
        if rest and not rest.startswith("#"):
            size = 0
        elif row and size > MAX_ROWS and row[1]:
            line = "b''\\\n" if row[0].rstrip().endswith("\\") else "b''\n"
        elif row and size > MAX_ROWS and (
                sum(map(row[0].count, "([")) == sum(map(row[0].count, ")]"))):
            line, size = f"{CUT},\n" if size < MAX_CODE << 8 else "\n", MAX_CODE << 8
        elif row:
            size += len(row[0].strip())
        lines.write(line)
    return lines.getvalue()


def parse(text: str) -> Program:
    text = _without_pictures(text) if len(text) > MAX_ROWS else text
    code = re.sub(r"#.*|[ \t]+", "", text)
    if len(code) - code.count("\n") > MAX_CODE:
        raise Failure("the code is too long to follow: the limit is 1 MiB of Python beside "
                      "comments and large tables; cut it down to the start-up")
    if ":\n" not in code:
        text = re.sub(r"(?m)^[ \t]+", "", text)     # a scrap, whose indentation means nothing
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")     # they would quote the file
            tree = ast.parse(textwrap.dedent(text))
    except SyntaxError as error:
        raise Failure("this is not Python 3; mend it in a copy of the file, or if it is C, give "
                      "--format c", error.lineno or 0) from error
    translator = Translator()
    translator.program.body = translator.block(tree.body, 1)
    scopes.resolve(translator.program)
    return translator.program

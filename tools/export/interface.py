"""Reads the constants, structures and functions that an exported header declares."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from pycparser import CParser, c_ast  # type: ignore[import-untyped]

from eosgen.export.prefix import code_only

_DEFINE = re.compile(r"^#define (\w+)[ \t]+(\S.*)$", re.MULTILINE)
_DIRECTIVE = re.compile(r"^#.*$", re.MULTILINE)
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a // b if isinstance(a + b, int) else a / b,
    "<<": operator.lshift,
    "|": operator.or_,
}


class Variable(NamedTuple):
    """A member, an argument or a result."""

    name: str
    base: str
    """The name of a C type or of a structure."""
    shape: tuple[int | None, ...]
    """The lengths in brackets; None for empty ones."""
    pointer: bool
    const: bool


class Function(NamedTuple):
    name: str
    result: Variable
    arguments: list[Variable]


class Interface:
    """The header may have no conditionals. All is kept in its order."""

    def __init__(self, header: str) -> None:
        self.constants: dict[str, int | float] = {}
        self.structures: dict[str, list[Variable]] = {}
        self.functions: list[Function] = []
        self._aliases: dict[str, str] = {}
        # As enumerators, macros keep their places among the declarations that use them.
        code = _DEFINE.sub(r"enum { \1 = \2 };", code_only(header))
        unit = CParser().parse("typedef int size_t;" + _DIRECTIVE.sub("", code))
        for node in unit.ext[1:]:
            if isinstance(node, c_ast.Typedef):
                self._aliases[node.name] = self._base(node.type.type, node.name)
            elif isinstance(node.type, c_ast.FuncDecl):
                self._add_function(node.name, node.type)
            elif node.name is None:
                self._base(node.type, node.type.name)

    def _add_function(self, name: str, node: Any) -> None:
        arguments = [self._variable(each.name, each.type) for each in node.args.params if each.name]
        self.functions.append(Function(name, self._variable(name, node.type), arguments))

    def _variable(self, name: str, node: Any, owner: str = "") -> Variable:
        shape, pointer = [], False
        while not isinstance(node, c_ast.TypeDecl):
            if isinstance(node, c_ast.ArrayDecl):
                shape.append(node.dim and int(self._value(node.dim)))
            else:
                pointer = True
            node = node.type
        base = self._base(node.type, f"{owner}_{name}")
        return Variable(name, base, tuple(shape), pointer, "const" in node.quals)

    def _base(self, node: Any, name: str) -> str:
        """The name of a type. One that is defined in place is recorded, under `name`."""
        if isinstance(node, c_ast.Enum):
            value: int | float = -1
            for each in node.values.enumerators if node.values else ():
                value = self._value(each.value) if each.value else value + 1
                self.constants[each.name] = value
            return "int"
        if isinstance(node, c_ast.Struct):
            if node.decls:
                members = [self._variable(each.name, each.type, name) for each in node.decls]
                self.structures[node.name or name] = members
            return str(node.name or name)
        spelled = " ".join(node.names)
        return self._aliases.get(spelled, spelled)

    def _value(self, node: Any) -> int | float:
        if isinstance(node, c_ast.ID):
            return self.constants[node.name]
        if isinstance(node, c_ast.Constant):
            return float(node.value) if node.type == "double" else int(node.value, 0)
        is_sign = isinstance(node, c_ast.UnaryOp)
        operands = (
            (0, self._value(node.expr)) if is_sign else map(self._value, (node.left, node.right))
        )
        result: int | float = _OPERATORS[node.op](*operands)
        return result

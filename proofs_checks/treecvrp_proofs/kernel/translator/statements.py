"""Statements. Each is translated with all that follows it, and a loop's body gets a name."""

import ast
import itertools
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from treecvrp_proofs.kernel.translator import gallina
from treecvrp_proofs.kernel.translator.expressions import ARITHMETIC, Expressions
from treecvrp_proofs.kernel.translator.scope import YIELDED, Scope, Signature

_JUMPS = (ast.Return, ast.Break, ast.Continue)
_SIMPLE = (ast.Expr, ast.Assign, ast.AugAssign)
_MODELLED = (*_JUMPS, *_SIMPLE, ast.Assert, ast.If, ast.For, ast.While)

Rest = Callable[[], list[str]]
"""Writes what follows, given the variables that are bound when it is called."""


class _Exits(NamedTuple):
    """Where jumps lead: the form of a return, and the variables of the innermost loop."""

    returned: str
    state: str = "tt"


def check_syntax(scope: Scope) -> None:
    """Even where it is never reached, such syntax can change what a name or a call means."""
    walruses = [
        _walrus(test)
        for node in scope.nodes
        if isinstance(node, ast.While)
        for test in _conjuncts(node)
    ]
    for node in scope.nodes:
        parent = scope.parent.get(node)
        if isinstance(node, ast.stmt) and not isinstance(node, _MODELLED):
            scope.refuse(node, "this statement is not modelled")
        if isinstance(node, ast.For | ast.While) and node.orelse:
            scope.refuse(node, "a loop's `else` is not modelled")
        if isinstance(node, ast.NamedExpr) and node not in walruses:
            scope.refuse(node, "`:=` is modelled only on the left of a comparison in a `while`")
        if isinstance(node, ast.Yield | ast.YieldFrom) and not (
            isinstance(node, ast.Yield) and isinstance(parent, ast.Expr)
        ):
            scope.refuse(node, "`yield` is modelled only as a statement")
        if isinstance(node, ast.Return) and scope.is_generator:
            scope.refuse(node, "a generator may not return")
        if isinstance(node, ast.For) and ast.GeneratorExp in map(type, ast.walk(node.iter)):
            scope.refuse(node, "a lazy generator expression would see the loop's changes")


def _conjuncts(loop: ast.While) -> list[ast.expr]:
    test = loop.test
    return test.values if isinstance(test, ast.BoolOp) and type(test.op) is ast.And else [test]


def _walrus(test: ast.expr) -> ast.NamedExpr | None:
    left = test.left if isinstance(test, ast.Compare) else None
    return left if isinstance(left, ast.NamedExpr) else None


def _contains(node: ast.AST, kinds: tuple[type, ...]) -> bool:
    return any(isinstance(part, kinds) for part in ast.walk(node))


class Statements(Expressions):
    """The definitions of one function: those of its loops, then its own."""

    def __init__(self, scope: Scope, signature: Signature, new_object: str | None = None) -> None:
        super().__init__(scope)
        self.name, self.new_object = signature.name, new_object
        position = signature.changes
        self.handed_back = [] if position is None else [scope.parameters[position]]
        self.result = gallina.product(1 + len(self.handed_back))
        self.definitions: dict[str, str] = {}
        self._loops = itertools.count(1)

    def function(self, receiver: str | None) -> dict[str, str]:
        """A method applies only to objects of its class, `receiver`."""
        scope, start, end = self.scope, [], "VNone"
        if scope.is_generator:
            self.bound.add(YIELDED)
            start, end = ["let yielded := VList [] in"], "yielded"
        body = start + self.block(
            scope.body, lambda: [f"Some {self._with_changes(end)}"], _Exits("Some {}")
        )
        if receiver:
            body = gallina.conditional(f"Py.has_class c_{receiver} v1", body, ["None"])
        binders = ["(fuel : nat)", *gallina.values(gallina.variables(scope.parameters))]
        self.definitions[self.name] = gallina.definition(self.name, binders, self.result, body)
        return self.definitions

    def _with_changes(self, result: str) -> str:
        return gallina.tupled([result, *gallina.variables(self.handed_back)])

    def block(self, body: list[ast.stmt], rest: Rest, exits: _Exits) -> list[str]:
        """The lines of some statements and of what follows. It leaves `bound` as it was."""

        def write() -> list[str]:
            for i, line in enumerate(body, 1):
                if isinstance(line, _SIMPLE):
                    self._straight(line)
                else:
                    return self._branching(line, partial(self.block, body[i:], rest, exits), exits)
            return rest()

        return self.apart(write)

    def _straight(self, node: ast.stmt) -> None:
        match node:
            case ast.Expr(value=ast.Yield(value=ast.expr() as item)):
                self.lines.append(f"yielded <- Py.append yielded {self.value(item)} ;;")
            case ast.Expr(value=ast.Call(func=callback, args=arguments, keywords=[])) if isinstance(
                callback, ast.Name
            ) and not self.scope.meaning(callback):
                call = f"Py.notify {self.read(callback)} {self.display(arguments)}"
                self.lines.append(f"_ <- {call} ;;")
            case ast.Expr(value=value):
                self.value(value)
            case ast.Assign(targets=[target], value=value):
                self.assign(target, self.value(value))
            case ast.AugAssign(target=ast.Name() as target, op=op) if type(op) in ARITHMETIC:
                old = self.read(target)
                self.assign(target, self.let(ARITHMETIC[type(op)], old, self.value(node.value)))
            case ast.AugAssign(target=ast.Subscript(value=owner, slice=index), op=op) if (
                type(op) in ARITHMETIC
            ):
                key = self.value(index)
                old = self.let("Py.index", self.read(owner), key)
                new = self.let(ARITHMETIC[type(op)], old, self.value(node.value))
                self.update(owner, "Py.store", key, new)
            case _:
                self.scope.refuse(node, "this statement is not modelled")

    def _branching(self, node: ast.stmt, rest: Rest, exits: _Exits) -> list[str]:
        match node:
            case ast.Return(value=value):
                result = self.value(value) if value else "VNone"
                if self.new_object:
                    result = self.let(f"Py.new_object c_{self.new_object}", result)
                return [exits.returned.format(self._with_changes(result))]
            case ast.Break():
                return [f"Some (Py.Break {exits.state})"]
            case ast.Continue():
                return [f"Some (Py.Next {exits.state})"]
            case ast.Assert(test=test):
                self.pure(node)  # `python -O` skips it
                return [f"if negb {self.test(test)} then None else", *rest()]
            case ast.If():
                return self._if(node, rest, exits)
        assert isinstance(node, ast.For | ast.While)
        return self._loop(node, rest, exits)

    def _written(self, *nodes: ast.AST) -> set[int]:
        return self.scope.rebound(*nodes) | self.scope.changed(*nodes)

    def _if(self, node: ast.If, rest: Rest, exits: _Exits) -> list[str]:
        test = self.test(node.test)
        if _contains(node, _JUMPS):
            yes, no = self.block(node.body, rest, exits), self.block(node.orelse, rest, exits)
            return [f"if {test} then", *gallina.indented(yes), "else", *no]
        # The branches join. A variable that is first bound in one of them ends with it.
        joined = gallina.variables(self._written(*node.body, *node.orelse) & self.bound)
        yes, no = (
            self.block(branch, lambda: [f"Some {gallina.tupled(joined)}"], exits)
            for branch in (node.body, node.orelse)
        )
        choice = gallina.conditional(test, yes, no)
        return gallina.enclosed(f"{gallina.pattern(joined)} <- ", choice, " ;;") + rest()

    def _loop(self, node: ast.For | ast.While, rest: Rest, exits: _Exits) -> list[str]:
        name = f"{self.name}_loop{next(self._loops)}"
        if isinstance(node, ast.For):
            primitive, over, item = "Py.for_loop", self.items(node.iter), ["(item : val)"]
            turn: list[ast.AST] = [node.target, *node.body]
        else:
            primitive, over, item, turn = "Py.while_loop", "fuel", [], [node.test, *node.body]
        returns = _contains(node, (ast.Return,))
        written = self._written(*turn) & self.bound
        needed = self.scope.mentioned(*turn) | set(self.handed_back if returns else [])
        free, names = gallina.variables(needed & self.bound - written), gallina.variables(written)
        state, kind = gallina.tupled(names), gallina.product(len(names))

        inner = _Exits("Some (Py.Return {})", state)
        body = self.apart(lambda: self._turn(node, inner))
        self.definitions[name] = gallina.definition(
            name,
            ["(fuel : nat)", *gallina.values(free), *item, f"(state : {kind})"],
            f"(Py.turn {kind} {self.result})",
            [f"let {gallina.pattern(names)} := state in", *body],
        )
        return [
            f"outcome <- {primitive} ({' '.join([name, 'fuel', *free])}) {over} {state} ;;",
            "match outcome with",
            f"| inr result => {exits.returned.format('result') if returns else 'None'}",
            f"| inl {state if names else '_'} =>",
            *gallina.indented(rest()),
            "end",
        ]

    def _turn(self, node: ast.For | ast.While, exits: _Exits) -> list[str]:
        """One turn of a loop, from taking the item or testing the condition."""
        if isinstance(node, ast.For):
            self.assign(node.target, "item")
        for test in _conjuncts(node) if isinstance(node, ast.While) else []:
            if isinstance(test, ast.Compare) and (walrus := _walrus(test)):
                self.assign(walrus.target, self.value(walrus.value))
                test = ast.copy_location(
                    ast.Compare(walrus.target, test.ops, test.comparators), test
                )
            holds = self.test(test)
            self.lines.append(f"if negb {holds} then Some (Py.Break {exits.state}) else")
        return self.block(node.body, lambda: [f"Some (Py.Next {exits.state})"], exits)

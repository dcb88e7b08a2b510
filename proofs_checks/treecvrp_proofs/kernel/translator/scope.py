"""What the names and calls within one function refer to, and what they change."""

import ast
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from treecvrp_proofs.kernel.translator.definitions import Class
from treecvrp_proofs.kernel.translator.sources import Global, Module
from treecvrp_proofs.kernel.translator.variables import number_locals

if TYPE_CHECKING:
    from treecvrp_proofs.kernel.translator.program import Program

YIELDED = 0
"""The variable in which a generator gathers what it yields."""


class Signature(NamedTuple):
    """What a caller must know of a translated function. Parameters count from 0."""

    name: str
    arity: int
    changes: int | None
    """The parameter that it changes in place. Its new value comes back beside the result."""
    borrows: frozenset[int]
    """The parameters that it only reads, and that nothing refers to once it has returned."""
    is_generator: bool = False


Call = tuple[Signature, list[ast.expr]]


class Scope:
    """One function's text, with its variables numbered. If it `checks`, so do its steps."""

    def __init__(
        self, program: "Program", module: Module, node: ast.FunctionDef, checks: bool
    ) -> None:
        self.program, self.module, self.node, self.checks = program, module, node, checks
        self.body = node.body
        self.nodes = [part for line in self.body for part in ast.walk(line)]
        self.parent = {child: part for part in self.nodes for child in ast.iter_child_nodes(part)}
        self.variable = number_locals(node)
        self.is_generator = any(isinstance(part, ast.Yield) for part in self.nodes)
        self._callees: dict[ast.AST, Call | None] = {}

        arguments = node.args
        if arguments.posonlyargs or arguments.kwonlyargs or arguments.vararg or arguments.kwarg:
            self.refuse(node, "only plain parameters are modelled")
        for mention in self.variable:
            if getattr(mention, "id", getattr(mention, "arg", "")).startswith("__"):
                self.refuse(mention, "in a class, Python renames a local that starts with `__`")
        parameters = [self.variable[parameter] for parameter in arguments.args]
        # Defaults that are all constants are never used: each translated call passes them.
        defaults = [] if {*map(type, arguments.defaults)} == {ast.Constant} else arguments.defaults
        arity = len(parameters) - len(defaults)
        self.parameters = parameters[:arity]
        # Any other default names a function. No translated call passes it.
        self.fixed: dict[int, Global] = {}
        for parameter, default in zip(parameters[arity:], defaults, strict=True):
            if not isinstance(default, ast.Name) or parameter in self.rebound(*self.body):
                self.refuse(default, "a default must name a function, and never be replaced")
            self.fixed[parameter] = module.resolve(default.id, default)

    def refuse(self, node: ast.AST, cause: str) -> NoReturn:
        self.module.refuse(node, f"{cause}: `{ast.unparse(node).splitlines()[0]}`")

    def meaning(self, node: ast.AST) -> Global | None:
        """What a name stands for, unless it is a variable."""
        if not isinstance(node, ast.Name):
            return None
        if node in self.variable:
            return self.fixed.get(self.variable[node])
        return self.module.resolve(node.id, node)

    def builtin(self, node: ast.AST) -> Any:
        """The object behind a name that is Python's own, or else None."""
        found = self.meaning(node)
        return found.live if found and found.node is None else None

    def called(self, node: ast.AST) -> Any:
        """The builtin that the node calls, or else None."""
        return self.builtin(node.func) if isinstance(node, ast.Call) else None

    def class_of(self, node: ast.AST) -> Class | None:
        found = self.meaning(node)
        return self.program.class_of(found) if found else None

    def callee(self, node: ast.AST) -> Call | None:
        """The translated function that the node calls, with a method's receiver first."""
        # More classes become known as the work goes on, but every pass must get the same answer.
        if node not in self._callees:
            self._callees[node] = self._callee(node)
        return self._callees[node]

    def _callee(self, node: ast.AST) -> Call | None:
        match node:
            case ast.Call(func=ast.Attribute(value=receiver, attr=name), args=arguments):
                signature = self.program.method(name)
                return (signature, [receiver, *arguments]) if signature else None
            case ast.Call(func=name, args=arguments) if found := self.meaning(name):
                signature = self.program.function(found)
                # Only `Run` takes contracts off: from a step, and from the step that it hands it.
                is_handed = name in self.variable and self.node.decorator_list
                if signature and getattr(found.node, "decorator_list", []):
                    if not is_handed:
                        self.refuse(node, "these contracts could raise even in an unchecked run")
                    signature = self.program.checked(found) if self.checks else signature
                return (signature, arguments) if signature else None
        return None

    def target(self, node: ast.AST) -> ast.expr | None:
        """What this very node changes in place."""
        match node:
            case ast.Call(func=ast.Attribute(value=receiver, attr="append" | "extend" | "pop")):
                return receiver
            case ast.Call(args=[ast.Attribute(value=receiver)]) if self.called(node) is next:
                return receiver
            case ast.Subscript(value=receiver, ctx=ast.Store()):
                return receiver
        if (call := self.callee(node)) and (position := call[0].changes) is not None:
            if len(call[1]) != call[0].arity:
                self.refuse(node, "wrong number of arguments")
            return call[1][position]
        return None

    def changed(self, *nodes: ast.AST) -> set[int]:
        """The variables whose objects are changed in place."""
        changed = set()
        for part in (part for node in nodes for part in ast.walk(node)):
            if isinstance(part, ast.Yield):
                changed.add(YIELDED)
            elif target := self.target(part):
                if target not in self.variable:
                    self.refuse(part, "changes an object that no local variable owns")
                changed.add(self.variable[target])
        return changed

    def mentioned(self, *nodes: ast.AST) -> set[int]:
        parts = (part for node in nodes for part in ast.walk(node))
        return {self.variable[part] for part in parts if part in self.variable}

    def rebound(self, *nodes: ast.AST) -> set[int]:
        names = (part for node in nodes for part in ast.walk(node) if isinstance(part, ast.Name))
        return self.mentioned(*(name for name in names if isinstance(name.ctx, ast.Store)))

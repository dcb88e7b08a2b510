"""Expressions. Each operation is bound to a temporary, in Python's order of evaluation."""

import ast
import itertools
from collections.abc import Callable, Iterable

from treecvrp_proofs.kernel.translator import gallina
from treecvrp_proofs.kernel.translator.scope import Scope

ARITHMETIC: dict[type, str] = {
    ast.Add: "Py.add",
    ast.Sub: "Py.sub",
    ast.Mult: "Py.mul",
    ast.FloorDiv: "Py.floordiv",
    ast.Mod: "Py.modulo",
}
_COMPARISONS: dict[type, str] = {
    ast.Lt: "Py.lt",
    ast.LtE: "Py.le",
    ast.Gt: "Py.gt",
    ast.GtE: "Py.ge",
    ast.Eq: "Py.eq",
    ast.NotEq: "Py.ne",
    ast.In: "Py.contains",
}


class Expressions:
    """`value`, `test` and `items` give a term of type val, bool and list val.

    They append to `lines` the bindings that must come before it. `bound` holds the variables
    that certainly have a value at this point.
    """

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.lines: list[str] = []
        self.bound = set(scope.parameters)
        self._temporaries = itertools.count(1)

    def fresh(self) -> str:
        return f"t{next(self._temporaries)}"

    def let(self, *term: str, changes: Iterable[int] = ()) -> str:
        """Run a term that may fail. If it changes variables, they come back beside its result."""
        name = self.fresh()
        names = gallina.pattern([name, *gallina.variables(changes)])
        self.lines.append(f"{names} <- {' '.join(term)} ;;")
        return name

    def apart(self, write: Callable[[], list[str]]) -> list[str]:
        """The lines that `write` appends, then those that it returns. Its bindings end there."""
        outer, self.lines = (self.lines, self.bound), []
        self.bound = set(self.bound)
        last = write()
        block = self.lines + last
        self.lines, self.bound = outer
        return block

    def choose(
        self, test: str, yes: Callable[[], str], no: Callable[[], str], changes: Iterable[int] = ()
    ) -> str:
        """Evaluate only one of two terms."""
        also = gallina.variables(changes)
        choice = gallina.conditional(
            test,
            self.apart(lambda: [f"Some {gallina.tupled([yes(), *also])}"]),
            self.apart(lambda: [f"Some {gallina.tupled([no(), *also])}"]),
        )
        name = self.fresh()
        self.lines += gallina.enclosed(f"{gallina.pattern([name, *also])} <- ", choice, " ;;")
        return name

    def pure(self, *nodes: ast.AST) -> None:
        """Where evaluation is optional, repeated or delayed, it may change nothing."""
        for node in nodes:
            if self.scope.changed(node):
                self.scope.refuse(node, "a side effect is not modelled here")

    def read(self, node: ast.AST) -> str:
        if self.scope.variable[node] not in self.bound:
            self.scope.refuse(node, "the variable may be unbound, or is not a value")
        return gallina.variable(self.scope.variable[node])

    def unpack(self, node: ast.AST, term: str, size: int) -> list[str]:
        if size not in (2, 3, 4):
            self.scope.refuse(node, "only 2, 3 or 4 items can be unpacked")
        names = [self.fresh() for _ in range(size)]
        self.lines.append(f"{gallina.pattern(names)} <- Py.unpack{size} {term} ;;")
        return names

    def assign(self, target: ast.AST, term: str) -> None:
        match target:
            case ast.Name() | ast.arg():
                self.bound.add(self.scope.variable[target])
                self.lines.append(f"let {self.read(target)} := {term} in")
            case ast.Subscript(value=owner, slice=key):
                self.update(owner, "Py.store", self.value(key), term)
            case ast.Tuple(elts=parts):
                for part, name in zip(parts, self.unpack(target, term, len(parts)), strict=True):
                    self.assign(part, name)
            case _:
                self.scope.refuse(target, "this cannot be assigned to")

    def update(self, owner: ast.expr, primitive: str, *operands: str) -> None:
        name = self.read(owner)
        self.lines.append(f"{name} <- {primitive} {name} {' '.join(operands)} ;;")

    def constant(self, node: ast.AST, value: object) -> str:
        return gallina.literal(value) or self.scope.refuse(node, "this constant is not modelled")

    def value(self, node: ast.expr) -> str:
        scope, value = self.scope, self.value
        match node:
            case ast.Constant(value=constant):
                return self.constant(node, constant)
            case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=n)) if type(n) is int:
                return self.constant(node, -n)
            case ast.Name() if node in scope.variable:
                return self.read(node)
            case ast.Name(id=name):
                live, home, place = scope.module.resolve(name, node)
                if isinstance(place, ast.Assign):
                    return self.constant(node, home.literal(place.value, live, place))
            case ast.Tuple(elts=parts):
                return f"(VTuple {self.display(parts)})"
            case ast.List(elts=parts):
                return f"(VList {self.display(parts)})"
            case ast.ListComp():
                return f"(VList {self.items(node)})"
            case ast.Dict(keys=[]):
                return "(VDict [])"
            case ast.Attribute(value=owner, attr=field) if not field.startswith("__"):
                return self.let(scope.program.field(field, scope.module, node), value(owner))
            case ast.BinOp(left=ast.List(elts=[item]), op=ast.Mult(), right=times):
                return self.let("Py.list_of", value(item), value(times))
            case ast.BinOp(left=left, op=operator, right=right) if type(operator) in ARITHMETIC:
                return self.let(ARITHMETIC[type(operator)], value(left), value(right))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return self.let("Py.neg", value(operand))
            case ast.UnaryOp(op=ast.Not()) | ast.Compare():
                return f"(VBool {self.test(node)})"
            case ast.Call() if scope.called(node) in (isinstance, all, any):
                return f"(VBool {self.test(node)})"
            case ast.BoolOp(op=operator, values=operands):
                self.pure(node)
                return self._operand(operator, operands)
            case ast.IfExp(test=test, body=yes, orelse=no):
                changes = scope.changed(yes, no)
                return self.choose(self.test(test), lambda: value(yes), lambda: value(no), changes)
            case ast.Subscript(value=whole, slice=ast.Slice() as cut):
                return self._slice(whole, cut)
            case ast.Subscript(value=whole, slice=key):
                return self.let("Py.index", value(whole), value(key))
            case ast.Call():
                return self.call(node)
        scope.refuse(node, "this expression is not modelled")

    def _operand(self, operator: ast.boolop, operands: list[ast.expr]) -> str:
        """`and` and `or` give the operand that decides."""
        first = self.value(operands[0])
        if len(operands) == 1:
            return first
        branches = [lambda: self._operand(operator, operands[1:]), lambda: first]
        yes, no = branches if isinstance(operator, ast.And) else branches[::-1]
        return self.choose(self.let("Py.truth", first), yes, no)

    def _slice(self, whole: ast.expr, cut: ast.Slice) -> str:
        match cut.lower, cut.upper, cut.step:
            case None, ast.expr() as stop, None:
                return self.let("Py.slice_to", self.value(whole), self.value(stop))
            case ast.expr() as start, None, None:
                return self.let("Py.slice_from", self.value(whole), self.value(start))
            case None, None, ast.expr() as step if ast.unparse(step) == "-1":
                return self.let("Py.slice_backwards", self.value(whole))
        self.scope.refuse(cut, "only the slices [:i], [i:] and [::-1] are modelled")

    def display(self, parts: list[ast.expr]) -> str:
        if not any(isinstance(part, ast.Starred) for part in parts):
            return gallina.listed(map(self.value, parts))
        pieces = [
            self.items(part.value) if isinstance(part, ast.Starred) else f"[{self.value(part)}]"
            for part in parts
        ]
        return f"({' ++ '.join(pieces)})%list"

    def test(self, node: ast.expr) -> str:
        scope, value = self.scope, self.value
        match node:
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return f"(negb {self.test(operand)})"
            case ast.BoolOp(op=operator, values=operands):
                self.pure(node)
                return self._connective(operator, operands)
            case ast.Compare(ops=[ast.Is() | ast.IsNot() as operator], comparators=[right]):
                same = self._identity(node.left, right)
                return same if isinstance(operator, ast.Is) else f"(negb {same})"
            case ast.Compare(left=left, ops=[ast.NotIn()], comparators=[right]):
                return f"(negb {self.let('Py.contains', value(left), value(right))})"
            case ast.Compare(left=left, ops=operators, comparators=rights):
                self.pure(*rights[1:])
                if all(type(operator) in _COMPARISONS for operator in operators):
                    return self._chain(value(left), operators, rights)
                scope.refuse(node, "this comparison is not modelled")
            case ast.Call(args=[item, kind], keywords=[]) if scope.called(node) is isinstance:
                if known := scope.class_of(kind):
                    return f"(Py.has_class c_{known.name} {value(item)})"
                if scope.builtin(kind) in (tuple, str):
                    return f"(Py.is_{scope.builtin(kind).__name__} {value(item)})"
            case ast.Call(args=[ast.GeneratorExp() as each], keywords=[]) if (
                quantifier := scope.called(node)
            ) in (all, any):
                return self.comprehension(f"Py.{quantifier.__name__}", each, self.test)
        if scope.called(node) in (isinstance, all, any):
            scope.refuse(node, "this test is not modelled")
        return self.let("Py.truth", value(node))

    def _connective(self, operator: ast.boolop, operands: list[ast.expr]) -> str:
        first = self.test(operands[0])
        if len(operands) == 1:
            return first
        if isinstance(operator, ast.And):
            return self.choose(
                first, lambda: self._connective(operator, operands[1:]), lambda: "false"
            )
        return self.choose(first, lambda: "true", lambda: self._connective(operator, operands[1:]))

    def _identity(self, left: ast.expr, right: ast.expr) -> str:
        match left, right:
            case _, ast.Constant(value=None):
                return f"(Py.is_none {self.value(left)})"
            case ast.Call(args=[item], keywords=[]), _ if (
                self.scope.called(left) is type and self.scope.builtin(right) is int
            ):
                return f"(Py.is_int {self.value(item)})"
        self.scope.refuse(right, "identity is modelled only as `is None` and `type(x) is int`")

    def _chain(self, left: str, operators: list[ast.cmpop], rights: list[ast.expr]) -> str:
        """`a < b <= c` evaluates b once, and c only if a < b."""
        right = self.value(rights[0])
        holds = self.let(_COMPARISONS[type(operators[0])], left, right)
        if len(operators) == 1:
            return holds
        return self.choose(
            holds, lambda: self._chain(right, operators[1:], rights[1:]), lambda: "false"
        )

    def items(self, node: ast.expr) -> str:
        """All that an iterable yields. Lazy iterables are modelled here alone, never as values."""
        scope, value, items = self.scope, self.value, self.items
        if isinstance(node, ast.GeneratorExp | ast.ListComp):
            return self.comprehension("Py.map_each", node, value)
        if not isinstance(node, ast.Call):
            return self.let("Py.items", value(node))
        builtin = scope.called(node)
        match node.args, [ast.unparse(keyword) for keyword in node.keywords]:
            case [stop], [] if builtin is range:
                return self.let("Py.range_up", "(VInt 0)", value(stop))
            case [start, stop], [] if builtin is range:
                return self.let("Py.range_up", value(start), value(stop))
            case [start, stop, step], [] if builtin is range and ast.unparse(step) == "-1":
                return self.let("Py.range_down", value(start), value(stop))
            case [whole], [] if builtin is enumerate:
                return f"(Py.enumerate 0 {items(whole)})"
            case [whole, ast.Constant(value=n)], [] if builtin is enumerate and type(n) is int:
                return f"(Py.enumerate {n} {items(whole)})"
            case [left, right], ["strict=True"] if builtin is zip:
                self.pure(right)  # a lazy left operand has not been read yet
                return self.let("Py.zip", items(left), items(right))
            case [whole], [] if builtin is reversed:
                return f"(rev {self.let('Py.items', value(whole))})"
        whole_value = self.call(node, is_iterated=True) if scope.callee(node) else value(node)
        return self.let("Py.items", whole_value)

    def each(self, primitive: str, target: ast.AST, body: Callable[[], str], items: str) -> str:
        """Apply a primitive to the function from `target` to `body`, and to some items."""

        def function() -> list[str]:
            self.assign(target, "item")
            return [f"Some {body()}"]

        block, name = ["fun item =>", *self.apart(function)], self.fresh()
        self.lines += gallina.enclosed(f"{name} <- {primitive} ", block, f" {items} ;;")
        return name

    def comprehension(
        self,
        primitive: str,
        node: ast.GeneratorExp | ast.ListComp,
        element: Callable[[ast.expr], str],
    ) -> str:
        self.pure(node)
        loop, *more = node.generators
        if more or loop.is_async or len(loop.ifs) > 1:
            self.scope.refuse(node, "a comprehension may have one `for` and one `if`")
        items = self.items(loop.iter)
        if loop.ifs:
            items = self.each("Py.keep_if", loop.target, lambda: self.test(loop.ifs[0]), items)
        return self.each(primitive, loop.target, lambda: element(node.elt), items)

    def call(self, node: ast.Call, is_iterated: bool = False) -> str:
        scope = self.scope
        if scope.called(node):
            return self._builtin(node)
        match node:
            case ast.Call(func=ast.Attribute(value=owner, attr=method), keywords=[]) if method in (
                "append",
                "extend",
                "pop",
            ):
                return self._list_method(node, owner, method)
        if call := scope.callee(node):
            signature, arguments = call
            if signature.is_generator and not is_iterated:
                scope.refuse(node, "a generator must be iterated over where it is called")
            match arguments:
                case [ast.Starred(value=whole)]:
                    terms = self.unpack(node, self.value(whole), signature.arity)
                case _:
                    terms = [self.value(argument) for argument in arguments]
            if node.keywords or len(terms) != signature.arity:
                scope.refuse(node, "pass each parameter by position, but no default function")
            changes = scope.mentioned(*filter(None, [scope.target(node)]))
            return self.let(signature.name, "fuel", *terms, changes=changes)
        return self._construction(node)

    def _list_method(self, node: ast.Call, owner: ast.expr, method: str) -> str:
        match method, node.args:
            case "pop", []:
                return self.let("Py.pop", self.read(owner), changes=self.scope.mentioned(owner))
            case "append", [item]:
                self.update(owner, "Py.append", self.value(item))
            case "extend", [more] if not self.scope.mentioned(owner) & self.scope.mentioned(more):
                self.update(owner, "Py.extend", self.items(more))
            case _:
                self.scope.refuse(node, "this use of a list is not modelled")
        return "VNone"

    def _construction(self, node: ast.Call) -> str:
        known = self.scope.class_of(node.func)
        terms = [self.value(argument) for argument in node.args]
        if known and known.kind == "named tuple" and not node.keywords:
            missing = len(known.fields) - len(terms)
            if 0 <= missing <= len(known.defaults):
                defaults = known.defaults[len(known.defaults) - missing :]
                terms += [self.constant(node, default) for default in defaults]
                return f"(VNamed c_{known.name} {gallina.listed(terms)})"
        if not self.scope.program.is_run(known) or len(terms) != 2:
            self.scope.refuse(node, "this call is not modelled")
        # The options leave no trace in the output, yet a contract that is on may raise.
        options = {keyword.arg: self.value(keyword.value) for keyword in node.keywords}
        options.pop("record", None)
        is_passed_on = 2 in set(self.scope.parameters) - self.scope.rebound(*self.scope.body)
        if options != {"contracts": gallina.variable(2)} or not is_passed_on:
            self.scope.refuse(node, "a run takes `contracts=` the second parameter, and `record=`")
        return self.let("Py.new_run", *terms)

    def _builtin(self, node: ast.Call) -> str:
        builtin = self.scope.called(node)
        match node.args, node.keywords:
            case [whole], [] if builtin is len:
                return self.let("Py.len", self.value(whole))
            case [left, right], [] if builtin in (min, max):
                return self.let(f"Py.{builtin.__name__}", self.value(left), self.value(right))
            case [whole], [] if builtin in (tuple, list):
                return f"(V{builtin.__name__.title()} {self.items(whole)})"
            case [whole], [] if builtin is sum:
                return self.let("Py.sum_from 0", self.items(whole))
            case [ast.Attribute(value=run, attr="names")], [] if builtin is next:
                return self.let("Py.next_name", self.read(run), changes=self.scope.mentioned(run))
            case [whole], [ast.keyword(arg="key", value=ast.Lambda() as key)] if builtin is sorted:
                self.pure(key)
                if [*ast.iter_child_nodes(key.args)] == key.args.args[:1] != []:
                    items, parameter = self.items(whole), key.args.args[0]
                    return self.each("Py.sorted", parameter, lambda: self.value(key.body), items)
        self.scope.refuse(node, "this use of a builtin is not modelled")

"""No aliased mutation: why a change in place can be translated as a new value of one variable.

A variable whose object is changed *owns* it. The object is born in that variable, or handed in by
a caller that owns it, and no second reference to it outlives an expression. Every other object is
never changed, so it may be shared freely.
"""

import ast

from treecvrp_proofs.kernel.translator.scope import YIELDED, Scope, Signature

_ITERATE = (tuple, list, sorted, sum, zip, enumerate, reversed)


def checked_signature(scope: Scope, name: str) -> Signature:
    """Refuse aliased mutation, and tell callers what the function does with its parameters."""
    owners = scope.changed(*scope.body) - {YIELDED}
    escaping = set()
    for node in scope.nodes:
        if not isinstance(node, ast.Name) or (variable := scope.variable.get(node)) is None:
            continue
        is_local = variable not in scope.parameters
        if isinstance(node.ctx, ast.Store):
            if variable in owners and not (is_local and _is_born_here(scope, node)):
                scope.refuse(node, "changed in place, but may be an alias of another object")
        elif not _is_contained(scope, node):
            escaping.add(variable)
            if variable in owners and not (is_local and _is_returned(scope, node)):
                scope.refuse(node, "changed in place, and aliased or changed while in use")

    changes = [i for i, parameter in enumerate(scope.parameters) if parameter in owners]
    # A generator runs later, and a postcondition is dropped: neither may see a changing object.
    is_opaque = scope.is_generator or bool(scope.node.decorator_list)
    if len(changes) > (0 if is_opaque else 1):
        scope.module.refuse(
            scope.node, "may change one parameter in place; a generator or contracted function none"
        )
    borrows = [i for i, parameter in enumerate(scope.parameters) if parameter not in escaping]
    return Signature(
        name,
        len(scope.parameters),
        changes[0] if changes else None,
        frozenset([] if is_opaque else borrows),
        scope.is_generator,
    )


def _is_born_here(scope: Scope, target: ast.Name) -> bool:
    """The assignment gives the variable an object that nothing else refers to."""
    parent = scope.parent[target]
    match parent, scope.parent.get(parent):
        case ast.Assign(value=value), _:
            pass
        case ast.Tuple(elts=targets), ast.Assign(value=ast.Tuple(elts=values)) if len(
            targets
        ) == len(values) and ast.Starred not in map(type, values):
            value = values[targets.index(target)]
        case _:
            return False
    match value:
        case ast.List() | ast.ListComp() | ast.Dict() | ast.BinOp(left=ast.List(), op=ast.Mult()):
            return True
        case ast.Call(func=function):
            is_run = scope.program.is_run(scope.class_of(function))
            return is_run or scope.called(value) in (list, sorted)
    return False


def _is_returned(scope: Scope, node: ast.expr) -> bool:
    """The function ends, so the owner gives the object up."""
    parent = scope.parent[node]
    if isinstance(parent, ast.Tuple):
        return _is_returned(scope, parent) and not scope.changed(parent)
    return isinstance(parent, ast.Return)


def _is_contained(scope: Scope, name: ast.Name) -> bool:
    """This mention leaves no second reference, and sees no change half done."""
    node: ast.expr = name
    parent = scope.parent[name]
    if isinstance(parent, ast.Attribute) and parent.attr == "tour_sets":
        node, parent = parent, scope.parent[parent]  # the one changing part of a run
    elif isinstance(parent, ast.Attribute):
        call = scope.parent[parent]
        if not (isinstance(call, ast.Call) and call.func is parent):
            return True
        parent = call
    if scope.target(parent) is node or (node is name and _is_glance(scope, name, parent)):
        return True
    return _is_read_through(scope, node, parent) and (
        scope.variable[name] not in scope.changed(*_meanwhile(scope, name))
    )


def _is_glance(scope: Scope, node: ast.expr, parent: ast.AST) -> bool:
    """Read at one instant: an item, the length, membership or emptiness."""
    match parent:
        case ast.Subscript(value=read) | ast.UnaryOp(op=ast.Not(), operand=read):
            return read is node
        case ast.If(test=read) | ast.While(test=read) | ast.IfExp(test=read):
            return read is node
        case ast.Compare(ops=[ast.In() | ast.NotIn()], comparators=[read]):
            return read is node
    return scope.called(parent) is len


def _is_read_through(scope: Scope, node: ast.expr, parent: ast.AST) -> bool:
    """Iterated over, or lent to a function that only reads it."""
    if call := scope.callee(parent):
        signature, arguments = call
        return any(arguments[i] is node for i in signature.borrows if i < len(arguments))
    match parent:
        case ast.For(iter=read) | ast.comprehension(iter=read) | ast.Starred(value=read):
            return read is node
        case ast.Call(func=ast.Attribute(attr="extend")):
            return True
    return scope.called(parent) in _ITERATE


def _meanwhile(scope: Scope, node: ast.AST) -> list[ast.AST]:
    """All that can run while the node's value is being read."""
    while not isinstance(node, ast.stmt):
        node = scope.parent[node]
    return [node.test] if isinstance(node, ast.If | ast.While) else [node]

"""The shapes that a user gives for operands, and operands of those shapes from a world."""

from dataclasses import dataclass
from typing import Any, Literal, NoReturn, cast

from treecvrp.errors import InputError, quoted
from treecvrp.steps.working import branch_over
from treecvrp_proofs.scene import nodes_in
from treecvrp_proofs.sealed import Sealed
from treecvrp_proofs.shapes import leaf_with
from treecvrp_proofs.world import World
from treecvrp_spec.tree import Branch


@dataclass(frozen=True)
class Shape:
    kind: Literal["leaf", "subtree", "name", "over", "either", "tuple"]
    parts: tuple["Shape", ...] = ()

    def __str__(self) -> str:
        parts = ", ".join(map(str, self.parts))
        if self.kind == "tuple":
            return f"[{parts}]"
        if self == NODE:
            return "NODE"
        return f"{self.kind}({parts})" if self.parts else self.kind.upper()

    def most(self, *kinds: str) -> int:
        """The greatest number of such parts in an operand of this shape."""
        counts = [part.most(*kinds) for part in self.parts]
        return max(counts) if self.kind == "either" else (self.kind in kinds) + sum(counts)


LEAF, SUBTREE, NAME = Shape("leaf"), Shape("subtree"), Shape("name")
NODE = Shape("either", (LEAF, SUBTREE))


def shape_of(given: object) -> Shape:
    if isinstance(given, Shape):
        return given
    if isinstance(given, list | tuple) and given:
        return Shape("tuple", tuple(map(shape_of, given)))
    raise InputError(
        f"{quoted(given)} is not a shape: "
        "give LEAF, SUBTREE, NODE, NAME, over(...), either(...) or a list of these"
    )


def over(*children: object) -> Shape:
    """A vertex with these children. A list stands for its items."""
    shape = Shape("over", tuple(map(shape_of, children)))
    if not children or shape.most("name"):
        raise InputError("over(...) needs at least one child, and NAME is not a branch")
    return shape


def either(*options: object) -> Shape:
    """Each of these shapes. The claim is confirmed only if the precondition admits each."""
    if not options:
        raise InputError("either(...) needs at least one shape")
    return Shape("either", tuple(map(shape_of, options)))


def _opened(*_: object) -> NoReturn:
    raise LookupError("a SUBTREE was opened; to look inside one, give its shape with over(...)")


class _Children(Sealed, tuple[Any, ...]):
    """A tuple, as real children are, so that `match` and `isinstance` cannot pass it by."""

    __iter__ = __len__ = __getitem__ = __contains__ = __reversed__ = _opened
    __add__ = __radd__ = __mul__ = __rmul__ = count = index = _opened
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = _opened

    def __bool__(self) -> bool:
        return True


def draw(w: World, shape: Shape, capacity: int, demands: tuple[int, int] | None, place: str) -> Any:
    """`demands` only guides sampling. `place` keeps this operand's cases apart."""
    if shape.kind == "name":
        return w.name()
    if shape.kind == "either":
        options = {str(part): part for part in shape.parts}
        chosen = w.case(f"{place} as", list(options))
        return draw(w, options[chosen], capacity, demands, place)
    if shape.parts:
        parts = [
            draw(w, part, capacity, demands, f"{place}[{i}]") for i, part in enumerate(shape.parts)
        ]
        if shape.kind == "tuple":
            return tuple(parts)
        return branch_over(w.name(), w.integer(likely=(0, 6)), nodes_in(tuple(parts)), capacity)
    demand, length = w.integer(likely=demands), w.integer(likely=(0, 6))
    if shape.kind == "leaf":
        return leaf_with(w, demand, length)
    # Exactly the caches of real subtrees, so that a counterexample is an instance.
    half = w.integer(likely=(0, 6))
    w.assume((demand > 0) | (half == 0))
    return Branch(w.name(), length, demand, 2 * half, cast(Any, _Children()))

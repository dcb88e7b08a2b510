"""The definitions that judge everything else, each against plain arithmetic on a small shape.

A predicate that cannot say no would let every other obligation pass.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from treecvrp.notation import parse
from treecvrp.schedules.paper import working_tree
from treecvrp.schedules.run import Run
from treecvrp.steps.working import branch_over
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.shapes import any_capacity
from treecvrp_proofs.world import Harness, World, holds
from treecvrp_spec import checker, safety, structure, toursets, tree
from treecvrp_spec.instance import Instance
from treecvrp_spec.statements import FOUR_THIRDS, why_not_approximate, why_not_served, why_unsafe
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Branch, Forest, Leaf

_Q = 10


def _signed(w: World) -> int:
    return w.integer() - w.integer()


def _agree(w: World, definition: bool, arithmetic: bool, name: str) -> None:
    w.reached["yes" if definition else "no"] += 1
    holds(definition == arithmetic, f"`{name}` means what the arithmetic says")


def _well_formed(w: World) -> None:
    q, depth, length, demand = (_signed(w) for _ in range(4))
    name = w.case("second name", [1, 2])
    forest = (Leaf(1, 0, 0, 1), Leaf(name, length, demand, 2))
    plain = (q > 0) & (depth >= 0) & (length >= 0) & (demand >= 0) & (name != 1)
    _agree(w, tree.is_well_formed(forest, q, depth), plain, "is_well_formed")


def _caches(w: World) -> None:
    length, demand, below, stem, top_below = (w.integer() for _ in range(5))
    inner = Branch(3, stem, demand, below, (Leaf(1, length, 11, 1), Leaf(2, 1, 6, 2)))
    plain = (demand == 17) & (below == 4 * length + 2) & (top_below == below + 4 * stem)
    sound = tree.all_caches_hold((Branch(4, 0, 17, top_below, (inner,)),), _Q)
    _agree(w, sound, plain, "all_caches_hold")


def _safe(w: World) -> None:
    stem, a, b, new_a, new_b, new_demand = (w.integer() for _ in range(6))
    demand, client = w.case("each leaf holds", [3, 6]), w.case("second client", [2, 3])
    x, y, traffic = Leaf(1, a, demand, 1), Leaf(2, b, demand, 2), 1 if demand == 3 else 2
    other, old_bound = Leaf(2, new_b, new_demand, client), traffic * stem + a + b
    after: Forest
    match w.case("rewrite", ["lift", "merge", "drop"]):
        case "lift":
            after = (x._replace(length=new_a), other)
            plain = (new_a + new_b == old_bound) & (new_a >= stem + a) & (new_b >= stem + b)
        case "merge":
            total = w.integer()
            after = (Leaf(1, new_a, total, (x, other)),)
            plain = (total == 2 * demand) & (traffic * new_a == old_bound) & (new_a >= stem + a + b)
        case _:
            after, plain = (x._replace(length=new_a),), False
    plain &= (new_demand == demand) & (client == 2)
    before = (branch_over(3, stem, (x, y), _Q),)
    _agree(w, why_unsafe(before, after, _Q) is None, plain, "why_unsafe")


def _visit_cost(w: World) -> None:
    """A vertex over a leaf and a merged leaf, beside a third leaf."""
    stem, a, b, c, limit = (w.integer() for _ in range(5))
    merged = Leaf(6, b, 2, (Leaf(7, 0, 1, 2), Leaf(8, 0, 1, 3)))
    forest = (branch_over(9, stem, (Leaf(5, a, 1, 1), merged), _Q), Leaf(4, c, 1, 4))
    clients = [client for client in (1, 2, 3, 4) if w.case(f"visit {client}:", [True, False])]
    served_over = ((stem, (1, 2, 3)), (a, (1,)), (b, (2, 3)), (c, (4,)))
    cost = sum(2 * length for length, below in served_over if any(v in clients for v in below))
    _agree(w, safety.visit_cost(forest, clients) <= limit, cost <= limit, "visit_cost")


def served(w: World) -> None:
    q, depth, cost = any_capacity(w), w.integer(), w.integer()
    x, y = (Leaf(name, w.integer(), w.integer(), name) for name in (1, 2))
    vehicles, (to_x, to_y, alone) = w.case("vehicles", [0, 1, 2]), (_signed(w) for _ in range(3))
    rest = Leaf(2, w.integer(), _signed(w), w.case("client left", [2, 3]))
    tours = (Tour(1, ((x, alone),)), Tour(vehicles, ((x, to_x), (y, to_y))))
    plain = (vehicles > 0) & (to_x > 0) & (to_y > 0) & (to_x + to_y <= q) & (alone > 0)
    plain &= (alone <= q) & (alone + vehicles * to_x == x.demand) & (rest.clients == 2)
    plain &= (rest.length == y.length) & (rest.demand > 0)
    plain &= vehicles * to_y + rest.demand == y.demand
    plain &= cost == 2 * (depth + x.length) + 2 * vehicles * (depth + x.length + y.length)
    fact = why_not_served((x, y), TourSet(tours, cost, (rest,)), depth, q)
    _agree(w, fact is None, plain, "why_not_served")


def _approximate(w: World) -> None:
    """One vehicle each to two leaves, of which the second may keep a unit."""
    alpha = w.case("alpha =", [Fraction(1), FOUR_THIRDS, Fraction(3, 2)])
    depth, demand, kept = w.integer(), w.integer(1, _Q), w.case("kept", [0, 1])
    x, y = Leaf(1, w.integer(), demand, 1), Leaf(2, w.integer(), 6, 2)
    cost, left = 2 * (2 * depth + x.length + y.length), (y._replace(demand=1),) * kept
    tour_set = TourSet((Tour(1, ((x, demand),)), Tour(1, ((y, 6 - kept),))), cost, left)
    drop = 2 * x.length + (0 if kept else 2 * y.length)
    drop += 2 * depth if demand + 6 - kept >= _Q else 0
    fact = why_not_approximate((x, y), tour_set, depth, _Q, alpha)
    plain = alpha.denominator * cost <= alpha.numerator * drop
    _agree(w, fact is None, plain, "why_not_approximate")
    contract = toursets.is_approximate((x, y), tour_set, depth, _Q)
    _agree(w, contract, 3 * cost <= 4 * drop, "is_approximate")


def _checker(w: World) -> None:
    """A hub over two leaves; one route serves both."""
    stem, a, b, first, second = (w.integer() for _ in range(5))
    count, to_first, to_second = w.case("vehicles", [0, 1, 2]), _signed(w), w.integer()
    w.expect_traffic([1, 2, 0])
    w.assume((first <= _Q) & (second > 0) & (second <= _Q))
    instance = Instance(tuple("rhxy"), (-1, 0, 1, 1), (0, stem, a, b), (0, 0, first, second), _Q)
    verdict = checker.judge(instance, [(count, ((2, to_first), (3, to_second)))])
    plain = (count * to_first == first) & (count * to_second == second)
    _agree(w, checker.is_feasible(verdict), plain & (to_first + to_second <= _Q), "is_feasible")
    cost = 2 * count * (stem + a + b)
    least = 2 * ((2 * stem if first + second > _Q else stem) + (a if first > 0 else 0) + b)
    holds(verdict[:2] == (cost, least), "the checker's cost and LB are the true ones")
    _agree(w, checker.is_within_bound(verdict), 3 * cost <= 4 * least, "is_within_bound")


_TWO = "(1:[(3:5),(2:6),(1:6)])"
_SHORT = f"(3:[{_TWO},(3:5),(9:6)])"
_BRANCHES = {  # simplified, a chain, settled, minimally unsettled
    _TWO: (True, True, True, False),
    _SHORT: (True, True, False, True),
    f"(4:[{_TWO},(3:5),(9:6)])": (True, True, True, False),
    f"(0:[{_SHORT},(1:7),(1:7),(1:7)])": (True, False, False, False),
    "(1:[(1:[(1:5),(1:5),(1:7)]),(1:6),(1:7)])": (False, False, False, False),
    "(9:[(0:[(1:7),(1:7),(1:7),(1:7)]),(1:5),(1:6)])": (True, False, False, False),
    "(1:[(1:2),(1:2)])": (False, False, True, False),
}


def _structure(w: World) -> None:
    text = w.case("branch", list(_BRANCHES))
    instance = parse(text, _Q)
    (branch,) = working_tree(Run(_Q, len(instance.ids)), instance)
    assert isinstance(branch, Branch)
    found = (
        structure.is_simplified((branch,), _Q),
        structure.is_chain(branch, _Q),
        structure.is_settled(branch, 0, _Q),
        structure.is_minimally_unsettled(branch, 0, _Q),
    )
    for answer, wanted in zip(found, _BRANCHES[text], strict=True):
        _agree(w, answer, wanted, text)


def obligations() -> Iterator[Obligation]:
    at_10 = "with Q = 10, a few demands and any lengths"
    table: list[tuple[str, str, Harness, Callable[..., Any]]] = [
        ("well-formed", "a leaf, a and Q of any sign", _well_formed, tree.is_well_formed),
        ("caches", f"two vertices over two leaves, {at_10}", _caches, tree.all_caches_hold),
        ("safe", f"two leaves lifted, merged or dropped, {at_10}", _safe, why_unsafe),
        ("visit-cost", "each set of four clients, any lengths", _visit_cost, safety.visit_cost),
        ("served", "two tours to two leaves, one by 0 to 2 vehicles", served, why_not_served),
        ("approximate", f"two leaves, three alphas, {at_10}", _approximate, why_not_approximate),
        ("checker", f"one route to two leaves under a hub, {at_10}", _checker, checker.judge),
    ]
    for name, scope, harness, function in table:
        yield Obligation(
            f"definitions.{name}",
            "crosshair",
            scope,
            harness,
            cases=("yes", "no"),
            calls=(function,),
        )
    yield Obligation(
        "definitions.structure",
        "exhaustive",
        f"{len(_BRANCHES)} fixed branches",
        _structure,
        calls=(structure.is_simplified, structure.is_minimally_unsettled),
    )

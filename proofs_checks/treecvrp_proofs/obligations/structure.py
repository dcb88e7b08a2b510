"""The shape of a simplified tree, and why simplifying ends."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

from treecvrp.schedules.paper import apply_case
from treecvrp.schedules.run import Run
from treecvrp.schedules.simplify import operate
from treecvrp.steps import STEPS
from treecvrp.steps.working import branch_over
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.sealed import hold_caller_to, is_long
from treecvrp_proofs.shapes import (
    ORDERS,
    any_capacity,
    any_leaf,
    any_long_chain,
    any_node,
    any_subtree,
    is_long_level,
    leaf_with,
    light_leaf,
    sealed_chain,
)
from treecvrp_proofs.wiring import replayed, same_forest, steps_only
from treecvrp_proofs.world import Harness, World, holds
from treecvrp_spec.instance import traffic
from treecvrp_spec.safety import can_group, can_slide, can_unite, can_unzip, is_one_branch
from treecvrp_spec.structure import (
    Level,
    is_chain,
    is_chain_level,
    is_ranked,
    is_short,
    is_simplified_at,
    label,
)
from treecvrp_spec.toursets import TourSet
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, slack, total_demand


def _label(w: World) -> None:
    first, second = any_leaf(w), any_leaf(w)
    nodes: tuple[Node, ...] = (any_node(w), first, second)
    level = label([nodes[i] for i in w.case("order", ORDERS)])
    assert level is not None
    holds(all(any(n is m for m in level) for n in nodes), "the same three siblings")
    holds(is_ranked(level) and level.first.length >= level.second.length, "l(e^1) >= l(e^2)")
    holds(isinstance(level.inner, Branch) or level.inner.length >= level.first.length, "e^0 first")


def _any_chain(w: World, depth: int, q: int) -> Branch:
    p = w.integer(2)
    w.expect_traffic([1, 2, 3, 4, p, p + 1, p + 2, p + 3])
    return any_long_chain(
        w, None if w.case("chain", ["p = 2", "p > 2"]) == "p = 2" else p, depth, q
    )


def _any_level(w: World) -> tuple[Level, int]:
    q = any_capacity(w)
    w.expect_traffic([1, 2, 3])
    inner = (
        light_leaf(w, q)
        if w.case("inner", ["leaf", "chain"]) == "leaf"
        else _any_chain(w, w.integer(), q)
    )
    return Level(inner, light_leaf(w, q), light_leaf(w, q)), q


def level_ranges(w: World) -> None:
    q, top = any_capacity(w), w.integer()
    if w.case("inner", ["leaf", "chain"]) == "leaf":
        w.expect_traffic([1, 2, 3, 0])
        inner: Node = any_leaf(w)
    else:
        p = w.integer(2)
        w.expect_traffic([p, p + 1, p + 2])
        inner = sealed_chain(w, p, top, q, w.integer())
    level = Level(inner, any_leaf(w), any_leaf(w))
    real = is_chain_level(level, q) and not is_short(level, top)
    w.reached["long" if real else "not long"] += 1
    holds(real == is_long_level(level, top, q), "a long level is exactly what `level_over` keeps")


def _chain_slack(w: World) -> None:
    level, q = _any_level(w)
    w.assume(is_chain_level(level, q))
    holds(2 * slack(branch_over(0, 0, tuple(level), q), q) < q, "a chain's slack is under Q/2")


def _level_is_simplified(w: World) -> None:
    level, q = _any_level(w)
    branch = branch_over(0, 0, tuple(level), q)
    simplified = is_simplified_at(level, q) and not can_unzip(branch, q)
    holds(is_chain_level(level, q) == simplified, "a level is a simplified vertex of this shape")


def _two_branch(w: World) -> None:
    q = any_capacity(w)
    w.expect_traffic([1, 2])
    children = tuple(light_leaf(w, q) for _ in range(w.case("leaves", [1, 2, 3])))
    branch = branch_over(0, w.integer(), children, q)
    w.assume(branch.demand <= 2 * q)
    if is_simplified_at(children, q) and is_simplified_at((branch,), q):
        w.reached["simplified"] += 1
        holds(is_chain(branch, q) and can_group(children, q), "it is a 2-chain")


def _two_branch_has_no_more(w: World) -> None:
    q, rest = any_capacity(w), w.integer()
    a, b, c, d = (light_leaf(w, q) for _ in range(4))
    if not can_unite(a, b, q) and not can_unite(c, d, q):
        w.reached["four leaves"] += 1
        holds(traffic(total_demand((a, b, c, d)) + rest, q) > 2, "four leaves need traffic 3")
    inner, other = any_subtree(w), any_subtree(w)
    w.assume(inner.demand > 0 and other.demand > 0)
    if traffic(inner.demand + other.demand + rest, q) == 2 and not is_one_branch(inner, q):
        w.reached["a subtree"] += 1
        holds(can_slide(inner, other, q), "a non-leaf child would take in any sibling")


def _a_case_applies(w: World, children: tuple[Node, ...], top: int, q: int) -> None:
    """The real `apply_case` takes one step, whose preconditions hold, and changes nothing else."""

    def sibling_chains(*arguments: Any, **_: Any) -> TourSet:
        hold_caller_to(STEPS["sibling_chains"], *arguments)
        return TourSet((), 0, ())

    run = Run(q, 1, record=True, replace={"sibling_chains": sibling_chains})
    after = apply_case(steps_only(run), children, top)
    assert run.steps is not None
    holds(len(run.steps) == len(run.tour_sets) == 1, "it takes one tour set")
    holds(same_forest(replayed(children, run.steps, top, q), after), "and leaves what that leaves")
    w.reached[run.steps[0].rule] += 1


def _cases_few_children(w: World) -> None:
    """Cases (i) and (ii) fail, so there is at most one chain and at most two leaves."""
    q, top = any_capacity(w), w.integer()
    w.expect_traffic([1, 2])
    chains, leaves = w.case("(chains, leaves) =", [(0, 1), (0, 2), (1, 0), (1, 1), (1, 2)])
    children: tuple[Node, ...] = tuple(_any_chain(w, top, q) for _ in range(chains))
    children += tuple(light_leaf(w, q) for _ in range(leaves))
    branch = branch_over(0, top, children, q)
    if is_simplified_at(children, q) and is_simplified_at((branch,), q):
        level = label(children)
        holds(level is not None and is_chain_level(level, q), "it is a chain")
        if not is_long(branch, 0, q):
            _a_case_applies(w, children, top, q)


def _sealed_chains(w: World, count: int, top: int, q: int) -> tuple[Node, ...]:
    return tuple(sealed_chain(w, w.integer(2), top, q, w.integer()) for _ in range(count))


def _cases_three_leaves(w: World) -> None:
    """No two leaves unite, and no three group if they have a sibling or form a chain if not."""
    q, top = any_capacity(w), w.integer()
    w.expect_traffic([1, 2, 3, 0])
    chains, count = w.case("(chains, leaves) =", [(0, 3), (0, 4), (1, 3)])
    leaves = tuple(light_leaf(w, q) for _ in range(count))
    w.assume(not any(can_unite(x, y, q) for x, y in combinations(leaves, 2)))
    if chains + count > 3:
        w.assume(not any(can_group(three, q) for three in combinations(leaves, 3)))
    else:
        w.assume(not is_chain(branch_over(0, 0, leaves, q), q))
    _a_case_applies(w, (leaves[0], *_sealed_chains(w, chains, top, q), *leaves[1:]), top, q)


def _cases_two_chains(w: World) -> None:
    q, top = any_capacity(w), w.integer()
    chains = _sealed_chains(w, w.case("chains", [2, 3]), top, q)
    leaves = tuple(light_leaf(w, q) for _ in range(w.case("leaves", range(4))))
    _a_case_applies(w, (*leaves[:1], chains[0], *leaves[1:], *chains[1:]), top, q)


def _lightest_decide(w: World) -> None:
    """`is_simplified_at` looks at the lightest leaves only; the paper's rule, at all of them."""
    q = any_capacity(w)
    w.expect_traffic([1, 2, 3])
    x, y, z = (light_leaf(w, q) for _ in range(3))
    lighter, host = leaf_with(w, w.integer(1, x.demand), w.integer()), any_subtree(w)
    holds(can_unite(lighter, y, q) or not can_unite(x, y, q), "a lighter leaf unites too")
    holds(can_slide(host, lighter, q) or not can_slide(host, x, q), "and slides too")
    if can_group((x, y, z), q) and not can_group((lighter, y, z), q):
        w.reached["too light to group"] += 1
        unites = (can_unite(a, b, q) for a, b in combinations((lighter, y, z), 2))
        holds(any(unites), "and groups too, unless it unites")


def measure(forest: Forest, q: int, sealed_leaves: int) -> list[int]:
    """What falls, in dictionary order, as one vertex's children are simplified.

    Leaves; leaves with a full load; the sum over vertices of (children's traffic - own traffic)
    times own traffic; inner vertices; and minus the sum over them of the leaves below.
    A sealed subtree adds a constant to each, which is left out.
    """
    leaves = heavy = inner = covered = weight = 0
    stack: list[tuple[Forest, int]] = [(forest, 0)]
    while stack:
        children, above = stack.pop()
        own = traffic(total_demand(children), q)
        weight += (sum(traffic(child.demand, q) for child in children) - own) * own
        for child in children:
            if isinstance(child, Leaf):
                leaves, covered = leaves + 1, covered + above
                heavy += 1 if child.demand >= q else 0
            elif isinstance(child.children, tuple):
                inner += 1
                stack.append((child.children, above + 1))
            else:
                covered += above * sealed_leaves
    return [leaves, heavy, weight, inner, -covered]


def _termination(w: World) -> None:
    q = any_capacity(w)
    w.expect_traffic(range(8))
    leaves = w.case("leaves alone", [1, 2, 4, 0])
    if leaves == 1:
        children: tuple[Node, ...] = (leaf_with(w, w.integer(0, 3 * q), w.integer()),)
    elif leaves:
        children = tuple(light_leaf(w, q) for _ in range(leaves))
    else:
        below = tuple(light_leaf(w, q) for _ in range(w.case("leaves below", [1, 2, 3])))
        children = (branch_over(0, w.integer(), below, q), light_leaf(w, q))
    run = Run(q, 1, contracts=False)
    after = operate(run, children, w.integer())
    w.reached.update(rule for rule, count in run.counts.items() if count)
    if after is None:
        w.reached["simplified"] += 1
        holds(is_simplified_at(children, q), "it stops only when the vertex is simplified")
    else:
        holds(measure(after, q, 1) < measure(children, q, 1), "the measure falls")


def _termination_any_size(w: World) -> None:
    """The four operations that keep every leaf, beside siblings with any demand and traffic."""
    q, rule = any_capacity(w), w.case("operation", ["group", "splice", "slide", "unzip"])
    run, rest = Run(q, 1, contracts=False), any_subtree(w)
    before: Forest
    after: Forest
    if rule == "group":
        before = leaves = tuple(light_leaf(w, q) for _ in range(3))
        w.expect_traffic([1, 2])
        w.assume(can_group(leaves, q) and total_demand((*leaves, rest)) > 2 * q)
        after = (run.group(1, leaves, q),)
    elif rule == "splice":
        host = branch_over(0, w.integer(), (any_subtree(w),), q)
        before, after = (host,), (run.splice(host, q),)
    else:
        host = branch_over(0, w.integer(), (any_subtree(w), any_subtree(w)), q)
        guest = light_leaf(w, q)
        w.assume(can_slide(host, guest, q) if rule == "slide" else can_unzip(host, q))
        before = (host, guest) if rule == "slide" else (host,)
        after = (run.slide(host, guest, q),) if rule == "slide" else run.unzip(host, q)
    size = w.integer(1)
    holds(measure((*after, rest), q, size) < measure((*before, rest), q, size), "the measure falls")


def _group_comes_last(w: World) -> None:
    """With nothing to unite or condense, a fourth child takes the demand over 2Q."""
    q = any_capacity(w)
    leaves = tuple(light_leaf(w, q) for _ in range(3))
    fourth = any_node(w)
    w.assume(can_group(leaves, q) and fourth.demand > 0)
    if isinstance(fourth, Leaf):
        w.assume(not can_unite(leaves[0], leaves[1], q) and not can_unite(leaves[2], fourth, q))
    else:
        w.assume(not is_one_branch(fourth, q))
    holds(total_demand((*leaves, fourth)) > 2 * q, "the vertex has traffic 3 or more")


def _confirm(
    name: str,
    scope: str,
    harness: Harness,
    calls: tuple[Callable[..., Any], ...] | None = None,
    cases: tuple[str, ...] = (),
) -> Obligation:
    return Obligation(name, "crosshair", scope, harness, cases=cases, calls=calls)


def obligations() -> Iterator[Obligation]:
    any_level = "any two light leaves beside a light leaf or a long chain, any p"
    yield _confirm("structure.label", "two leaves and any node, in every order", _label, (label,))
    yield _confirm(
        "structure.level-ranges",
        "any two leaves beside any leaf or a sealed long chain, any p, at any depth",
        level_ranges,
        cases=("long", "not long"),
    )
    yield _confirm("structure.chain-slack", any_level, _chain_slack)
    yield _confirm("structure.level-is-simplified", any_level, _level_is_simplified)
    yield _confirm(
        "structure.lightest-decide",
        "any light leaf exchanged for a lighter one",
        _lightest_decide,
        (can_unite, can_slide, can_group),
        ("too light to group",),
    )
    yield _confirm(
        "two-chain.up-to-three-leaves",
        "every branch with d <= 2Q over 1 to 3 light leaves",
        _two_branch,
        cases=("simplified",),
    )
    yield _confirm(
        "two-chain.no-other-shape",
        "4 or more light leaves, or a subtree and a sibling",
        _two_branch_has_no_more,
        calls=(),
        cases=("four leaves", "a subtree"),
    )
    yield _confirm(
        "cases.short-chain",
        "at most one long chain, any p, and after it at most two light leaves",
        _cases_few_children,
        cases=("short_chain",),
    )
    yield _confirm(
        "cases.three-leaves",
        "four light leaves, or three with or without a long chain, any p; in one order",
        _cases_three_leaves,
        cases=("three_leaves_near", "three_leaves_far"),
    )
    yield _confirm(
        "cases.two-chains",
        "2 or 3 long chains, any p, and 0 to 3 light leaves; in one order",
        _cases_two_chains,
        cases=("sibling_chains",),
    )
    yield _confirm(
        "termination.order",
        "one leaf with d <= 3Q; 2 or 4 light leaves; a light leaf beside a vertex over 1 to 3",
        _termination,
        cases=("prune", "peel", "condense", "unzip", "unite", "slide", "group", "simplified"),
    )
    yield _confirm(
        "termination.any-size",
        "beside any subtree: group on three light leaves, splice over any subtree, and unzip or "
        "the slide of a light leaf at a vertex over any two",
        _termination_any_size,
        tuple(STEPS[rule] for rule in ("group", "splice", "slide", "unzip")),
    )
    yield _confirm("termination.group-last", "any fourth child with demand", _group_comes_last, ())

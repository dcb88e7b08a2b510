"""A claim as a harness: any operands of its shapes, held to the definitions in `spec`."""

import inspect
import signal
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from fractions import Fraction
from typing import Any, cast

from treecvrp.errors import ContractViolation
from treecvrp_proofs.promises import is_safe
from treecvrp_proofs.rules.claims import Claim, Function, name_of, place_of
from treecvrp_proofs.rules.results import as_forest, as_tour_set
from treecvrp_proofs.rules.serving import IN_FULL
from treecvrp_proofs.rules.shapes import draw
from treecvrp_proofs.scene import Scene, nodes_in
from treecvrp_proofs.sealed import visible_nodes
from treecvrp_proofs.shapes import EVERY_MIX, IN_TURN, mix_origins, turn_origins
from treecvrp_proofs.world import World, holds
from treecvrp_spec.statements import why_not_approximate, why_not_served
from treecvrp_spec.toursets import TourSet, guaranteed_drop
from treecvrp_spec.tree import total_demand

CHANGES = "operands that the rule changes"
_MIXED_UP_TO = 2
CALL_SECONDS = 3


class Crash(Exception):
    """The user's code did not return. Its own assertions are no judge of the claim."""


def scope(claim: Claim) -> str:
    shapes = ", ".join(f"{name}={shape}" for name, shape in claim.shapes.items())
    numbers = "any lengths, demands, depth and Q"
    if claim.when is not None:
        numbers += f" that meet `{name_of(claim.when)}`{place_of(claim.when)}"
    origins = [EVERY_MIX if _mixes(claim) else IN_TURN, "a merged leaf has two own parts"]
    leaves = origins if claim.most("leaf") else []
    return "; ".join([shapes, numbers, *leaves, "one naming of the vertices"])


def _mixes(claim: Claim) -> bool:
    return claim.most("leaf") <= _MIXED_UP_TO


def _demands(band: int, q: int) -> tuple[int, int]:
    """Preconditions often want all the leaves light, or all nearly full."""
    low, high = [(0, 2 * q + 1), (1, q - 1), (2 * q // 3, q - 1), (0, q // 2)][band % 4]
    return low, max(low, high)


def exercise(w: World, claim: Claim, sampling: bool = False) -> None:
    """Sampling draws in the same order, so it can replay what the search finds."""
    if _mixes(claim):
        mix_origins(w)
    elif sampling:  # samples can afford every mix
        w.turn = w.pick([0, 1, 2, None, None, None])
    else:
        turn_origins(w)
    q, has_depth = w.integer(1, likely=(1, 12)), claim.alpha is not None
    has_depth |= any("depth" in names for names in claim.takes.values())
    depth = w.integer(likely=(0, 24)) if has_depth else 0
    band = w.integer(likely=(0, 3))
    demands = _demands(band, q) if sampling else None
    operands = {name: draw(w, shape, q, demands, name) for name, shape in claim.shapes.items()}
    before, given = nodes_in(tuple(operands.values())), operands | {"depth": depth, "capacity": q}
    w.scene = Scene(before, depth, q, arguments=given)
    # Drawing is not timed: Hypothesis reads every local module on its first draw.
    with briefly() if sampling else nullcontext():
        _judge(w, w.scene, claim, _names(operands))


def _judge(w: World, scene: Scene, claim: Claim, new_names: list[int]) -> None:
    before, given = scene.before, scene.arguments

    def call(function: Function) -> Any:
        with _as_crash(function):
            return function(**{name: given[name] for name in claim.takes[function]})

    if claim.when is not None:
        w.assume(_truth(claim.when, call(claim.when)))
    result = call(claim.rule)
    if claim.alpha is None:
        after = scene.result = as_forest(result)
        is_safe(before, after, scene.capacity, new_names)
        if list(map(id, visible_nodes(before))) != list(map(id, visible_nodes(after))):
            w.reached[CHANGES] += 1
    else:
        tour_set = scene.result = as_tour_set(result, before)
        below = [node.name for top in before for node in visible_nodes((top,))[1:]]
        if any(rest.name in below for rest in tour_set.left):
            raise Crash(f"the definitions cannot judge what is left: {IN_FULL}")
        _is_approximate(scene, tour_set, claim)
        w.reached[CHANGES] += 1


def _is_approximate(scene: Scene, tours: TourSet, claim: Claim) -> None:
    before, depth, q = scene.before, scene.depth, scene.capacity
    if isinstance(claim.alpha, Fraction):
        fact = why_not_approximate(before, tours, depth, q, claim.alpha)
    else:
        fact = why_not_served(before, tours, depth, q)
        if fact is None:
            drop = guaranteed_drop(before, tours.left, depth, q)
            holds(admits(claim, tours.cost, drop, q), f"against the drop in LB, it is {claim.says}")
    holds(fact is None, fact or "")
    # Doing nothing is within any ratio.
    holds(total_demand(tours.left) < total_demand(before), "some demand is delivered")


def admits(claim: Claim, cost: int, drop: int, capacity: int) -> bool:
    predicate = cast(Function, claim.alpha)
    given = {"cost": cost, "drop": drop, "capacity": capacity}
    with _as_crash(predicate):
        answer = predicate(*[given[name] for name in claim.takes[predicate]])
    return _truth(predicate, answer)


def _truth(function: Function, answer: Any) -> bool:
    if type(answer) is not bool:
        raise Crash(f"`{name_of(function)}` gave a {type(answer).__name__}, not True or False")
    return answer


def _names(operands: dict[str, Any]) -> list[int]:
    """The operands of shape NAME."""
    values = list(operands.values())
    for value in values:
        if type(value) is tuple:
            values.extend(value)
    return [value for value in values if type(value) is int]


@contextmanager
def _as_crash(function: Function) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = [*traceback.walk_tb(error.__traceback__)]
        home = getattr(getattr(inspect.unwrap(function), "__code__", None), "co_filename", "")
        lines = [f" at line {n}" for frame, n in frames if frame.f_code.co_filename == home]
        cause = str(error) if isinstance(error, ContractViolation) else repr(error)
        raise Crash(f"`{name_of(function)}` raised {cause}{''.join(lines[-1:])}") from None


@contextmanager
def briefly() -> Iterator[None]:
    """For plain integers, where nothing else would end a rule that loops."""

    def stop(*_: object) -> None:
        raise TimeoutError(f"no answer in {CALL_SECONDS} s")

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, CALL_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

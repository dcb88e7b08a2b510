"""Every step, the real function under its real contracts; and the canaries that must fail."""

import inspect
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest import mock

from treecvrp.contracts import assert_contracts_live
from treecvrp.steps import STEPS, Step, chains
from treecvrp_proofs.obligation import Method, Obligation
from treecvrp_proofs.operands import OPERANDS, Operands, cascade_on, root_on, siblings_on
from treecvrp_proofs.shapes import any_leaf, call, under_contracts_of
from treecvrp_proofs.world import World, holds
from treecvrp_proofs.wrong_steps import WRONG_STEPS
from treecvrp_spec.safety import same_demand


def claim_of(rule: str) -> str:
    return rule.replace("_", "-")


def exercise(w: World, function: Callable[..., Any], operands: Operands) -> None:
    arguments = operands(w)
    step = Step(function.__name__, arguments, call(w, function, *arguments))
    if step.tour_set is None and step.rule != "hang":
        holds(same_demand(step.before, step.after), "the edges above keep their traffic")


def _broken_callee(w: World) -> None:
    """The caller's own contracts are off, so only the callee's postcondition can object."""
    broken = under_contracts_of(chains.cascade, WRONG_STEPS["cascade"][1])
    inspect.unwrap(chains.root_chain)(*root_on(w, range(2, 3)), broken)


def _unsatisfiable(w: World) -> None:
    leaf = any_leaf(w)
    call(w, STEPS["unite"], leaf, any_leaf(w), leaf.demand)


def _vacuous_proof(w: World) -> None:
    """Refuted exactly when the engine notices that no input reaches the step."""
    from treecvrp_proofs.engines.symbolic import NO_INPUT, explore

    holds(explore(_unsatisfiable, 60) != NO_INPUT, "an unsatisfiable precondition gives a proof")


def _contracts_off(w: World) -> None:
    with mock.patch("icontract._checkers._assert_postconditions", return_value=None):
        assert_contracts_live()


def obligations() -> Iterator[Obligation]:
    methods: tuple[tuple[Method, str], ...] = (("crosshair", ""), ("hypothesis", "-sampled"))
    for rule, step in STEPS.items():
        (operands, scope), (fault, body) = OPERANDS[rule], WRONG_STEPS[rule]
        real = partial(exercise, function=step, operands=operands)
        wrong = partial(exercise, function=under_contracts_of(step, body), operands=operands)
        for method, suffix in methods:
            covered = "samples with small numbers" if suffix else scope
            yield Obligation(f"{claim_of(rule)}.contracts{suffix}", method, covered, real)
            name = f"canaries.wrong-{claim_of(rule)}{suffix}"
            yield Obligation(name, method, f"a version that {fault}", wrong, "refuted")
    longer: list[tuple[str, str, Operands]] = [
        ("cascade", "p = 7 to 9", partial(cascade_on, ps=range(7, 10))),
        ("root_chain", "p = 7 to 9", partial(root_on, ps=range(7, 10))),
        (
            "sibling_chains",
            "p = p' = 3 to 8",
            partial(siblings_on, pairs=[(p, p) for p in range(3, 9)]),
        ),
    ]
    for rule, sizes, operands in longer:
        yield Obligation(
            f"{claim_of(rule)}.contracts-longer",
            "crosshair",
            f"every long chain with {sizes}, children in rank order",
            partial(exercise, function=STEPS[rule], operands=operands),
            full_only=True,
        )
    yield Obligation(
        "canaries.broken-callee", "crosshair", "a wrong cascade inside", _broken_callee, "refuted"
    )
    yield Obligation(
        "canaries.unsatisfiable", "witness", "CrossHair on no input", _vacuous_proof, "refuted"
    )
    yield Obligation(
        "canaries.contracts-off", "witness", "icontract silenced", _contracts_off, "refuted"
    )

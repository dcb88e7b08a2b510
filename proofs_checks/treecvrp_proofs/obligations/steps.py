"""Every step: the real function, held to the statement of its claim, under its real contracts."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from treecvrp.steps import STEPS, Step
from treecvrp_proofs.contracted import failed_precondition
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.operands import (
    DOMAINS,
    ONE_ORDER,
    Domain,
    cascade_on,
    root_on,
    siblings_on,
)
from treecvrp_proofs.promises import PROMISES, scene_of
from treecvrp_proofs.sealed import failed_when_sealed
from treecvrp_proofs.spoiling import ON_CHAINS, check_decorators
from treecvrp_proofs.world import World, holds


def claim_of(rule: str) -> str:
    return rule.replace("_", "-")


def _operands(w: World, domain: Domain) -> tuple[Any, ...]:
    domain.vary(w)
    arguments = domain.operands(w)
    w.assume(domain.hypothesis(*arguments))
    return arguments


def exercise(
    w: World, rule: str, function: Callable[..., Any] | None = None, domain: Domain | None = None
) -> None:
    """The step, or another function in its place. A precondition that fails refutes the claim."""
    arguments = _operands(w, domain or DOMAINS[rule])
    w.scene = scene_of(rule, arguments)
    result = w.scene.run(function or STEPS[rule], *arguments)
    PROMISES[rule].statement(Step(rule, arguments, result))


def same_precondition(w: World, rule: str, function: Callable[..., Any] | None = None) -> None:
    domain, step = DOMAINS[rule], function or STEPS[rule]
    arguments = (domain.wider[0] if domain.wider else domain.operands)(w)
    w.scene = scene_of(rule, arguments)
    fact = failed_precondition(step, *arguments)
    w.reached["accepted" if fact is None else "refused"] += 1
    agree = domain.hypothesis(*arguments) == (fact is None)
    holds(agree, f"{rule}'s preconditions hold exactly under the hypothesis of its claim")
    if rule in ON_CHAINS:
        holds(failed_when_sealed(step, *arguments) == fact, "the stand-ins for sealed chains agree")


def decorators(w: World, rule: str, function: Callable[..., Any] | None = None) -> None:
    arguments = _operands(w, DOMAINS[rule])
    w.scene = scene_of(rule, arguments)
    check_decorators(w, rule, function or STEPS[rule], arguments)


def precondition_obligation(claim: str, among: str, harness: Callable[..., Any]) -> Obligation:
    return Obligation(
        f"{claim}.precondition",
        "crosshair",
        f"the preconditions equal the hypothesis, on {among}; one mix of origins",
        harness,
        cases=("accepted", "refused"),
        calls=(failed_precondition,),
    )


def obligations() -> Iterator[Obligation]:
    for rule in STEPS:
        claim, domain, real = claim_of(rule), DOMAINS[rule], partial(exercise, rule=rule)
        yield Obligation(f"{claim}.contracts", "crosshair", domain.scope, real)
        yield Obligation(
            f"{claim}.contracts-sampled", "hypothesis", "the same, with small numbers", real
        )
        among = domain.wider[1] if domain.wider else "the same shapes with any numbers"
        yield precondition_obligation(claim, among, partial(same_precondition, rule=rule))
        yield Obligation(
            f"{claim}.decorators",
            "hypothesis",
            "each promise has an `@ensure` that refuses a spoiled result, spoiled operands are "
            "refused, and no reused name breaks a postcondition; small numbers",
            partial(decorators, rule=rule),
        )
    pairs = [(p, p) for p in range(3, 9)]
    for rule, scope, operands in (
        ("cascade", f"p = 7 to 9; {ONE_ORDER}", partial(cascade_on, ps=range(7, 10))),
        ("root_chain", f"p = 7 to 9; {ONE_ORDER}", partial(root_on, ps=range(7, 10))),
        ("sibling_chains", f"p = p' = 3 to 8; {ONE_ORDER}", partial(siblings_on, pairs=pairs)),
    ):
        longer = Domain(DOMAINS[rule].hypothesis, operands, scope, vary=lambda _: None)
        yield Obligation(
            f"{claim_of(rule)}.contracts-longer",
            "crosshair",
            f"long chains with {scope}",
            partial(exercise, rule=rule, domain=longer),
            full_only=True,
        )

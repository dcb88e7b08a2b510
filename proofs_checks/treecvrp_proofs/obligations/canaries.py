"""Faults of each kind that the audit is meant to catch. Every one must be refuted."""

import inspect
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest import mock

from treecvrp.contracts import assert_contracts_live, require
from treecvrp.schedules import sweep
from treecvrp.schedules.becker import approximate
from treecvrp.steps import STEPS, chains, facts
from treecvrp_proofs import sealed, wrong_steps
from treecvrp_proofs.contracted import under_contracts_of
from treecvrp_proofs.engines.concrete import exhaust
from treecvrp_proofs.engines.coverage import Coverage
from treecvrp_proofs.obligation import Method, Obligation
from treecvrp_proofs.obligations import definitions, loops, structure, whole
from treecvrp_proofs.obligations import sweep as transitions
from treecvrp_proofs.obligations.steps import claim_of, decorators, exercise, same_precondition
from treecvrp_proofs.operands import root_on
from treecvrp_proofs.shapes import any_leaf
from treecvrp_proofs.world import Harness, World, holds
from treecvrp_proofs.wrong_steps import WRONG_STEPS
from treecvrp_spec import statements
from treecvrp_spec import structure as defined
from treecvrp_spec.structure import Level
from treecvrp_spec.tree import Branch


def _patched(harness: Harness, targets: tuple[Any, ...], **faults: Any) -> Harness:
    """The harness, with a fault in each module that has imported the name."""

    def run(w: World) -> None:
        with mock.patch.multiple(targets[0], **faults):
            (_patched(harness, targets[1:], **faults) if targets[1:] else harness)(w)

    return run


def _variant(rule: str, without: str = "") -> Callable[..., Any]:
    return under_contracts_of(STEPS[rule], inspect.unwrap(STEPS[rule]), without=(without,))


def _short_by_two_percent(level: Level, depth: int) -> bool:
    return isinstance(level.inner, Branch) and 50 * level.second.length >= 51 * depth


def _narrow_lemma(w: World) -> None:
    narrow = require(lambda capacity: capacity < 1000, "Q is small")(_variant("sibling_chains"))
    with mock.patch.dict(STEPS, sibling_chains=narrow):
        transitions.admit(w, "chain", "chain")


def _finish_with_copies(run: Any, pile: sweep.Pile, finish: Any = sweep.finish) -> None:
    finish(run, (tuple(leaf._replace(length=0) for leaf in pile[0]), None))


def _broken_callee(w: World) -> None:
    """The caller's own contracts are off, so only the callee's postcondition can object."""
    broken = under_contracts_of(chains.cascade, WRONG_STEPS["cascade"][1])
    inspect.unwrap(chains.root_chain)(*root_on(w, range(2, 3)), broken)


def _slice_follows_list(w: World) -> None:
    items, size = [1, 1], w.integer(1, 2)
    copy = items[:size]
    items[0] = 0
    holds(copy[0] == 0, "a slice follows its list")


def _dict_moves_a_key(w: World) -> None:
    table = dict.fromkeys("ab", w.integer())
    table = dict(table)
    table["a"] = 0
    holds(next(iter(table)) == "b", "a key that is set again moves to the end")


def _unsatisfiable(w: World) -> None:
    leaf = any_leaf(w)
    w.assume(leaf.demand < 0)


def _vacuous_proof(w: World) -> None:
    """Refuted exactly when the engine notices that no input gets through."""
    from treecvrp_proofs.engines.symbolic import NO_INPUT, explore

    holds(explore(_unsatisfiable, 60) != NO_INPUT, "an unsatisfiable precondition gives a proof")


def _falls_short(w: World, harness: Harness, calls: tuple[Any, ...] = ()) -> None:
    coverage = Coverage(harness, calls=calls)
    holds(coverage.judge(exhaust(coverage)).status == "confirmed", "part of a scope is all of it")


def _contracts_off(w: World) -> None:
    with mock.patch("icontract._checkers._assert_postconditions", return_value=None):
        assert_contracts_live()


def _faults() -> Iterator[tuple[str, Method, str, Harness]]:
    loose = {"is_short": _short_by_two_percent}
    in_rank_order = {"label": lambda children: Level(*children)}
    # fmt: off
    # Generators and preconditions
    yield ("loose-level", "crosshair", "`is_short` is 2% too lenient",
           _patched(structure.level_ranges, (structure,), **loose))
    yield ("wide-precondition", "crosshair", "the same, in the precondition of `root_chain`",
           _patched(partial(same_precondition, rule="root_chain"), (defined, sealed), **loose))
    yield ("name-as-clients", "crosshair", "a far case that takes a leaf's name for its clients",
           partial(exercise, rule="three_leaves_far", function=wrong_steps.far_case_by_name))
    yield ("merged-leaf", "crosshair", "a unite that opens a merged leaf, even if partly served",
           partial(exercise, rule="unite", function=wrong_steps.flattening_unite))
    yield ("child-order", "crosshair", "a cascade that takes children to be in rank order",
           _patched(partial(exercise, rule="cascade"), (chains,),
                    levels=wrong_steps.unranked_levels))
    yield ("narrow-precondition", "crosshair", "the sweep calls a lemma that needs Q < 1000",
           _narrow_lemma)
    # Decorators
    for name, rule, fact in (("ensure", "short_chain", facts.DELIVERS),
                             ("require", "cascade", facts.DISTINCT)):
        yield (f"missing-{name}", "hypothesis", f"`{rule}` without the contract: {fact}",
               partial(decorators, rule=rule, function=_variant(rule, without=fact)))
    yield ("bare-solver", "exhaustive", "`approximate` without its postconditions",
           partial(whole.guards, solver=inspect.unwrap(approximate)))
    yield ("any-load", "crosshair", "a definition of capacity that is always met",
           _patched(definitions.served, (statements,), respects_capacity=lambda *_: True))
    # Schedules
    yield ("wrong-tuck", "crosshair", "a sweep that takes children to be in rank order",
           _patched(partial(transitions.admit, chain="p-chain", arriving="leaf"), (sweep,),
                    **in_rank_order))
    yield ("wrong-finish", "crosshair", "a sweep that hands a step a shortened copy of a leaf",
           _patched(partial(transitions.finish, chain="no-chain"), (sweep,),
                    finish=_finish_with_copies))
    yield ("no-hang-on-chain", "crosshair", "a sweep that hangs no demand beside a lone chain",
           partial(loops.sweep_loop, largest=3, loop=wrong_steps.sweep_blind_to_chains))
    yield ("absorb-forgets", "crosshair", "an absorb that admits one returning branch only",
           partial(loops.absorb_loop, loop=wrong_steps.forgetful_absorb))
    yield ("run-drops-a-set", "crosshair", "a run that drops a set of over 20 tours",
           partial(loops.collects, make_run=wrong_steps.run_without_large_sets))
    # The engine
    yield "broken-callee", "crosshair", "a wrong cascade inside", _broken_callee
    yield "list-model", "crosshair", "true of CrossHair's own slices only", _slice_follows_list
    yield "dict-model", "crosshair", "true of CrossHair's own dicts only", _dict_moves_a_key
    yield "unsatisfiable", "witness", "CrossHair on no input", _vacuous_proof
    yield "contracts-off", "witness", "icontract silenced", _contracts_off
    yield ("size-not-reached", "witness", "an assumption that cuts off p = 3",
           partial(_falls_short, harness=lambda w: w.assume(w.case("p =", [2, 3]) == 2)))
    yield ("step-not-run", "witness", "a harness that never calls its step",
           partial(_falls_short, harness=lambda w: None, calls=(STEPS["unzip"],)))
    # fmt: on


def obligations() -> Iterator[Obligation]:
    for rule, (fault, body) in WRONG_STEPS.items():
        name, scope = f"canaries.wrong-{claim_of(rule)}", f"a version that {fault}"
        bare = partial(exercise, rule=rule, function=body)
        guarded = partial(exercise, rule=rule, function=under_contracts_of(STEPS[rule], body))
        yield Obligation(name, "crosshair", f"{scope}, with no contracts", bare, "refuted")
        yield Obligation(f"{name}-sampled", "hypothesis", scope, guarded, "refuted")
    for name, method, scope, harness in _faults():
        yield Obligation(f"canaries.{name}", method, scope, harness, "refuted")

"""Faults planted in a copy of the source, each with an obligation that must turn red."""

import os
import shutil
import subprocess
import sys

import pytest

SPEC, STEPS, SCHEDULES = "treecvrp_spec", "treecvrp/steps", "treecvrp/schedules"
DELIVERS = (
    "@ensure(lambda level, result: removes_what_it_delivers(level[1:], result), facts.DELIVERS)\n"
)
BOTH_LEAVES = "    return one_tour_each((level.first, level.second), depth)\n"
SIBLING_CACHES = "@require(lambda chains, capacity: all_caches_hold(chains, capacity)"
ABSORB = "            if demand > 0 or piles[u][0] or piles[u][1] is not None:\n"
REAL_VEHICLES = "    for vehicles, stops in tours:\n        if vehicles < 1"

# For each fault: the file, the replacements in it, and what each obligation must say.
FAULTS = {
    "capacity-always-met": (
        f"{SPEC}/toursets.py",
        {REAL_VEHICLES: f"    return True\n{REAL_VEHICLES}"},
        {"definitions.served": "`why_not_served` means", "peel.decorators": "can say no"},
    ),
    "short-from-1.02a": (
        f"{SPEC}/structure.py",
        {"second.length >= depth": "second.length >= depth + depth // 50"},
        {"structure.level-ranges": "a long level is exactly"},
    ),
    "name-for-clients": (
        f"{STEPS}/lemmas.py",
        {"v1.demand - room, v1.clients)": "v1.demand - room, v1.name)"},
        {"three-leaves-far.contracts": "exactly the delivered demand"},
    ),
    "unguarded-and-wrong-for-large-q": (
        f"{STEPS}/lemmas.py",
        {
            DELIVERS: "",
            BOTH_LEAVES: "    if capacity >= 1000:\n"
            "        level = level._replace(second=level.second._replace(demand=1))\n"
            + BOTH_LEAVES,
        },
        {
            "short-chain.contracts": "exactly the delivered demand",
            "short-chain.decorators": "has an @ensure for",
        },
    ),
    "narrow-precondition": (
        f"{STEPS}/chains.py",
        {SIBLING_CACHES: f'@require(lambda capacity: capacity < 1000, "small")\n{SIBLING_CACHES}'},
        {
            "sibling-chains.any-length": "precondition: small",
            "theorem.admit-chain-to-chain": "precondition: small",
        },
    ),
    "no-hang-beside-a-chain": (
        f"{SCHEDULES}/sweep.py",
        {" or pile[1] is not None):": "):"},
        {"theorem.sweep-loop": "only a leaf still has demand"},
    ),
    "short-chains-only-when-checked": (
        f"{SCHEDULES}/sweep.py",
        {"if is_short(level, depth):": "if run.contracts and is_short(level, depth):"},
        {"theorem.hand-up-chain": "not `contracts`"},
    ),
    "chain-joins-leaves-unexamined": (
        f"{SCHEDULES}/sweep.py",
        {
            ABSORB: "            if nodes and isinstance(nodes[0], Branch) and piles[u][0]:\n"
            "                if piles[u][1] is None:\n"
            "                    piles[u], nodes = (piles[u][0], nodes[0]), nodes[1:]\n" + ABSORB
        },
        {"theorem.sweep-loop-mixed": "the parent gets what its child handed up"},
    ),
    "full-leaf-taken-for-a-pile": (
        f"{SCHEDULES}/sweep.py",
        {"demand > 0 or piles[u][0]": "piles[u][0]"},
        {"theorem.sweep-loop": "a pile handed these up"},
    ),
    "chain-lost-to-a-later-child": (
        f"{SCHEDULES}/sweep.py",
        {" or piles[u][1] is not None:": ":"},
        {"theorem.sweep-loop": "the pile is the vertex's own"},
    ),
    "pile-lost-to-an-empty-child": (
        f"{SCHEDULES}/sweep.py",
        {"piles[u][0] or piles[u][1] is not None:": "(nodes and piles[u] != EMPTY):"},
        {"theorem.sweep-loop-mixed": "the pile is the vertex's own"},
    ),
    "chain-piled-as-a-leaf": (
        f"{SCHEDULES}/sweep.py",
        {"if nodes and isinstance(": "if len(nodes) == 1 and isinstance("},
        {"theorem.hand-up-chain": "what a pile hands up is a pile"},
    ),
    "sent-back-twice-and-lost": (
        f"{SCHEDULES}/sweep.py",
        {"again + waiting[1:]": "again or waiting[1:]"},
        {"theorem.absorb-loop": "every branch is admitted"},
    ),
    "postconditions-skipped-in-a-run": (
        "treecvrp/contracts.py",
        {"error in after:": "error in after[:1]:"},
        {"theorem.run-checks-every-contract": "each condition"},
    ),
    "chain-without-a-bottom": (
        f"{SPEC}/structure.py",
        {" and isinstance(lowest.inner, Leaf)": ""},
        {"definitions.structure": "means what the arithmetic says"},
    ),
    "large-tour-sets-dropped": (
        f"{SCHEDULES}/run.py",
        {"(result, TourSet):": "(result, TourSet) and len(result.tours) <= 20:"},
        {"theorem.run-collects": "each tour set is collected"},
    ),
    "another-test-under-the-stand-in": (
        f"{STEPS}/earlier.py",
        {"import within_root_two,": "import within_twice as within_root_two,"},
        {"two-leaf.contracts": "replaces the real test"},
    ),
    "three-chain-served-at-the-depot": (
        "treecvrp/earlier/chains.py",
        {"break_up(run, level, depth), depth)": "break_up(run, level, 0), depth)"},
        {"three-chain.small-chains": "a is the true depth"},
    ),
    "pile-made-at-the-parent": (
        "treecvrp/earlier/run.py",
        {"nodes, depth[v])": "nodes, depth[v] - instance.length[v])"},
        {f"{claim}.small-trees": "a is the true depth" for claim in ("two-leaf", "three-chain")},
    ),
    "theorem-1-unguarded": (
        f"{SCHEDULES}/becker.py",
        {
            "@ensure(lambda result: is_within_bound": "# ",
            "@ensure(lambda result: is_feasible": "# ",
        },
        {"solver.decorators": "refuses a solution that breaks Theorem 1"},
    ),
}

CHECK = """
import sys
from treecvrp_proofs.audit.worker import check

for name in sys.argv[1:]:
    print("{status}: {detail}".format(**check(name, "quick")))
"""


@pytest.mark.parametrize("fault", FAULTS)
def test_the_audit_refutes(fault, root, tmp_path):
    file, replacements, wanted = FAULTS[fault]
    shutil.copytree(root / "spec" / SPEC, tmp_path / SPEC)
    shutil.copytree(root / "impl" / "treecvrp", tmp_path / "treecvrp")
    source = (tmp_path / file).read_text()
    for old, new in replacements.items():
        assert source.count(old) == 1
        source = source.replace(old, new)
    (tmp_path / file).write_text(source)
    done = subprocess.run(
        [sys.executable, "-c", CHECK, *wanted],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    for line, reason in zip(done.stdout.splitlines(), wanted.values(), strict=True):
        assert line.startswith("refuted")
        assert reason in line


WITHOUT_EACH_DECORATOR = """
import inspect
from functools import partial
from treecvrp.contracts import postconditions, preconditions
from treecvrp.steps import STEPS, facts
from treecvrp_proofs.contracted import under_contracts_of
from treecvrp_proofs.engines.sampled import sample
from treecvrp_proofs.engines.symbolic import explore
from treecvrp_proofs.obligations.steps import decorators, same_precondition

spoiled = (facts.WELL_FORMED, facts.CACHE_IN, facts.DISTINCT, "there are two branches")
for rule, step in STEPS.items():
    for contract in (*postconditions(step), *preconditions(step)):
        fact = contract.description
        variant = under_contracts_of(step, inspect.unwrap(step), without=(fact,))
        if contract in postconditions(step) or fact in spoiled:
            outcome = sample(partial(decorators, rule=rule, function=variant), 150)
        else:
            outcome = explore(partial(same_precondition, rule=rule, function=variant), 240)
        print(outcome.status, rule, fact, flush=True)
"""


def test_no_decorator_of_a_step_can_go_missing():
    command = [sys.executable, "-c", WITHOUT_EACH_DECORATOR]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert len(lines) > 100
    assert [line for line in lines if line.startswith(("confirmed", "tested"))] == []

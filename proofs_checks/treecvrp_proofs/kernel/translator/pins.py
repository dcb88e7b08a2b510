"""The glue that is not translated. Its text is pinned, so no edit goes unseen.

Before you change a digest, read the edit against "What is pinned" in docs/translator.md.
"""

import ast
import dataclasses

from treecvrp_proofs.kernel.translator.glue import digest, reached
from treecvrp_proofs.kernel.translator.program import Program
from treecvrp_proofs.kernel.translator.sources import Global, Refusal, bindings
from treecvrp_proofs.kernel.translator.wiring import RUN

SOLVER = "treecvrp.schedules.becker.find_routes"

ENTRIES = (
    "treecvrp.Instance",
    "treecvrp.solve",
    "treecvrp.bound",
    "treecvrp.bounds.Bound:from_certificate",
    "treecvrp_spec.scaling.judge_scaled",
    "treecvrp.oracle.confirmation.confirmed",
    f"{RUN}:_step",
)
"""Where a theorem's path starts. All that these reach is translated, pinned or left out."""

LEFT_OUT = {
    # Reached only with another method, schedule or kind of bound.
    "treecvrp.api:_optimised",
    "treecvrp.heuristics.improve:improve",
    "treecvrp.schedules.paper:paper",
    "treecvrp.bounds.clock:Clock",
    "treecvrp.bounds.lp:lp_bound",
    "treecvrp.bounds.solver:require_solver",
    # Reached only by a bound that has pieces.
    "treecvrp_spec.bound_work:need_modest_work",
    "treecvrp_spec.configuration:Cut",
    "treecvrp_spec.configuration:Piece",
    "treecvrp_spec.configuration:edges_taken",
    "treecvrp_spec.configuration:piece_bound",
    # It sees a copy of the instance and only proposes prices. The theorem holds for any.
    "treecvrp.bounds.heavy:best_prices",
    # A run uses only its keys, and the translator checks that each step is among them.
    "treecvrp.steps:STEPS",
}

PINS = {
    "treecvrp.api:_check_limits": "c4a7372daff81f81",
    "treecvrp.api:_check_options": "a2a9d979bb09c3c8",
    "treecvrp.api:_collector_paused": "7f67115076a8205d",
    "treecvrp.api:bound": "6a9633da680ad8e1",
    "treecvrp.api:solve": "ab8642e4acd53112",
    "treecvrp.bounds.result:Bound": "02db47696ae7f3fe",
    "treecvrp.bounds.result:Bound.checked": "da25e5f3d0e45d12",
    "treecvrp.bounds.result:Bound.from_certificate": "65fcf51f35e6ac3a",
    "treecvrp.contracts:F": "e44bbd6f415ee23f",
    "treecvrp.contracts:_canary": "a1c6d9569f3450ab",
    "treecvrp.contracts:_contract": "c1c874a334195846",
    "treecvrp.contracts:assert_contracts_live": "4d2b19d6fa4f3324",
    "treecvrp.contracts:ensure": "c4e9226302c255ed",
    "treecvrp.contracts:positional": "a8f9e743c07fe500",
    "treecvrp.contracts:postconditions": "eaa2ef74156dbfda",
    "treecvrp.contracts:preconditions": "5d3216e482e076af",
    "treecvrp.contracts:require": "1ddb39e7c0417a9c",
    "treecvrp.errors:ContractViolation": "12ab043d7025b32d",
    "treecvrp.instance:Instance": "e1d2c1ce99333657",
    "treecvrp.methods:METHODS": "f80fe4ee8a99f343",
    "treecvrp.methods:Method": "34004c5ae3555ca9",
    "treecvrp.methods:_SEARCH": "e781904624ec90d7",
    "treecvrp.methods:method_named": "896290c31bdd3d81",
    "treecvrp.oracle.confirmation:confirmed": "5d8d3b76f74b9edd",
    "treecvrp.schedules.becker:SCHEDULES": "4fd46cafe95a2ed7",
    "treecvrp.schedules.becker:approximate": "f69b482c7af72cb7",
    "treecvrp.schedules.becker:no_progress": "9f04525315edde93",
    "treecvrp.schedules.run:Run": "b34ff1946d98c932",
    "treecvrp.schedules.run:Run.__init__": "5b52d913726d62cc",
    "treecvrp.schedules.run:Run._step": "62ffe9ce6c93496c",
    "treecvrp.solution:Solution": "7cb05c03d7fd3e1b",
    "treecvrp.solution:Solution.checked": "77f4132a69da6394",
    "treecvrp.steps:Step": "c8a792536267da2d",
    "treecvrp_spec.bound_certificate:FORMAT": "13e8a752d45491fe",
    "treecvrp_spec.bound_certificate:_field": "a59826ec73665ce2",
    "treecvrp_spec.bound_certificate:read_certificate": "6d462bc5f5880d49",
    "treecvrp_spec.checker:Fault": "319e64f6f605caad",
    "treecvrp_spec.configuration:combined_bound": "029c0ca90f802fb5",
    "treecvrp_spec.configuration:outside": "f674ec2223eb7003",
    "treecvrp_spec.gate:InputError": "b6dd13276a09274b",
    "treecvrp_spec.gate:as_ids": "c108193cd5b4983e",
    "treecvrp_spec.gate:as_int": "ed292076fa071ddb",
    "treecvrp_spec.gate:as_ints": "1c9a96b9c007b449",
    "treecvrp_spec.gate:as_tuple": "8b57f15fd6526b2f",
    "treecvrp_spec.gate:need_places": "f464a22c3cad383f",
    "treecvrp_spec.instance:Instance": "2c6df34811a0144b",
    "treecvrp_spec.instance:Instance.__init_subclass__": "9d95f99feebbe673",
    "treecvrp_spec.instance:Instance.__post_init__": "15757a2560f39c3d",
    "treecvrp_spec.instance:Instance.__setstate__": "dd656dd590e21a56",
    "treecvrp_spec.instance:admit": "3cf3fc066f2ea796",
    "treecvrp_spec.replay.text:Rejected": "fe9fccf230d6a202",
    "treecvrp_spec.replay.text:_MAX_DIGITS": "19df82b2c27df876",
    "treecvrp_spec.replay.text:_TOO_LARGE": "9f4f956e2aa8f3a3",
    "treecvrp_spec.replay.text:_without_repeats": "0f56dcb64db6c12f",
    "treecvrp_spec.replay.text:decimal_text": "6e134d241210a26b",
    "treecvrp_spec.replay.text:fingerprint": "55d7d9bd78f6777b",
    "treecvrp_spec.replay.text:need": "ed5476fc066df970",
    "treecvrp_spec.replay.text:number_in": "828cb39fd88aa1d3",
    "treecvrp_spec.replay.text:record_in": "fd772070cada7e6f",
    "treecvrp_spec.replay.text:shown": "536c08acddc812cc",
    "treecvrp_spec.scaling:_coarser": "351a78885405dbde",
    "treecvrp_spec.scaling:finer": "804bca6b3a0499a4",
    "treecvrp_spec.scaling:judge_scaled": "a379d6dcff40acf8",
}
_HOOKS = ("__new__", "__init__", "__post_init__", "__setattr__", "__getattribute__")


def check_glue(program: Program) -> None:
    _check_keeps_fields(program.find("treecvrp.solution.Solution"))
    _check_keeps_fields(program.find("treecvrp.bounds.result.Bound"))
    table, module, line = program.find("treecvrp.schedules.becker.SCHEDULES")
    if type(table) is not dict or (table.get("sweep"),) != program.find(SOLVER).live.__defaults__:
        module.refuse(line or module.tree, '"sweep" is not the schedule that is translated')
    named, module, line = program.find("treecvrp.methods.method_named")
    if named(None).function is not program.find("treecvrp.schedules.becker.approximate").live:
        module.refuse(line or module.tree, "the default is not the method that is translated")

    unread = [*program.read_as_wiring, *_other_methods(program)]
    parts = reached(program, ENTRIES, LEFT_OUT, unread)
    for place, (module, node) in parts.items():
        if (found := digest(module, node, unread)) != PINS.get(place):
            cause = "pinned glue has changed" if place in PINS else "pinned glue now reaches this"
            module.refuse(node, f'{cause}: review it, then put "{place}": "{found}" in pins.py')
    if stale := sorted(PINS.keys() - parts.keys()):
        cause = f'pinned glue has changed: "{stale[0]}" is no longer reached'
        raise Refusal(__file__, 1, "PINS", cause)


def _other_methods(program: Program) -> list[ast.expr]:
    """`method_named` takes the first row that fits, so no later row can displace the default."""
    _, module, node = program.find("treecvrp.methods.METHODS")
    match node:
        case ast.Assign(value=ast.Tuple(elts=[ast.Call(), *others])):
            return others
    module.refuse(node or module.tree, "expected a tuple of methods, the default first")


def _check_keeps_fields(found: Global) -> None:
    """A plain dataclass, so its first three fields read as they were given."""
    live, module, node = found
    match node:
        case ast.ClassDef(bases=[], keywords=[], decorator_list=[ast.Call(ast.Name(id=name))]) if (
            module.resolve(name, node).live is dataclasses.dataclass
        ):
            fields = [field.name for field in dataclasses.fields(live)[:3]]
            changed = [name for name in _HOOKS if bindings(node, name)]
            changed += [f for f in fields if f in vars(live) or len(bindings(node, f)) > 1]
            if changed:
                module.refuse(node, f"`{changed[0]}` could change what the glue builds")
        case _:
            module.refuse(node or module.tree, "expected a dataclass with no base or decorator")

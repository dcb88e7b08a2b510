"""Small trees, and certificates to order."""

import treecvrp
from treecvrp import Instance
from treecvrp.formats.json_text import dumps, loads
from treecvrp.oracle.certificate import certificate_lines, replay
from treecvrp_spec.instance import lower_bound
from treecvrp_spec.replay.text import FORMAT, fingerprint

FAR = "(9:[(0:9),(1:8),(8:7)])"
TWO_CHAIN = "(1:[(1:6),(1:6),(1:6)])"
LONG = f"(2:[{TWO_CHAIN},(3:6),(1:6)])"
SHORT = f"(2:[{TWO_CHAIN},(3:6),(2:6)])"
DECIMALS = Instance.from_rows(
    [("d", None, 0, "0.5"), ("é\n", "d", "1.05", "2.25"), ("2", "é\n", "0.5", "7")], "2.5"
)


def records_of(instance, schedule="sweep"):
    solution = treecvrp.solve(instance, schedule, contracts=False, record=True)
    return [loads(line) for line in certificate_lines(solution)]


def replayed(instance, records, **options):
    return replay(instance, map(dumps, records), **options)


def step(rule, operands, *tours, **more):
    """`tours` are {node: amount} dictionaries."""
    if tours:
        more["tours"] = [
            {"deliveries": [{"node": v, "amount": a} for v, a in tour.items()]} for tour in tours
        ]
    return {"rule": rule, "operands": operands.split(), **more}


def run_of(instance, steps, cost=0):
    end = {"rule": "end", "steps": len(steps), "cost": cost, "lower_bound": lower_bound(instance)}
    return [{"format": FORMAT, "instance_sha256": fingerprint(instance)}, *steps, end]

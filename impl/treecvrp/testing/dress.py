"""Other names and units for a generated instance, which leave its hard part as it is."""

from collections.abc import Collection
from dataclasses import replace
from random import Random

from treecvrp.instance import Instance
from treecvrp.testing.shrinking import as_read

_TOPICS = ("ids", "ids", "decimals", "sums-32", "sums-53")


def dressed(tree: Instance, seed: float, skip: Collection[str]) -> Instance:
    """Mostly the tree itself. The vertices keep their numbers, and one seed picks one way."""
    random = Random(seed)
    topic, loads = random.choice(_TOPICS), random.random() < 0.5
    if topic in skip or random.random() < 0.6:
        return tree
    if topic == "ids":
        return replace(tree, ids=tuple(map(str, random.sample(range(1000), len(tree.ids)))))
    if topic == "decimals":
        places = {"length_places": random.randint(0, 2), "demand_places": random.randint(1, 3)}
        return as_read(replace(tree, **places))  # type: ignore[arg-type]
    if topic == "sums-32" and not loads:
        factor = (2**31 - 1) // max(*tree.length, 1)
        return replace(tree, length=tuple(factor * w for w in tree.length))
    # With no demand over Q, Q can be so near the limit that even two demands pass it.
    q = tree.capacity
    demands = [d and (d - 1) % q + 1 for d in tree.demand]
    # 2**52 leaves room in 64 bits for four times the sum of 200 demands.
    factor = (2**31 - 1 if topic == "sums-32" else 2**52) // q
    return replace(tree, demand=tuple(factor * d for d in demands), capacity=factor * q)

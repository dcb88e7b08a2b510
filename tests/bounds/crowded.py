import random

from treecvrp import Instance


def crowded(seed, clients, largest_capacity):
    """Mostly clients over half a load under a shared stem, where OPT tends to exceed LB."""
    draw = random.Random(seed)
    capacity = draw.randint(3, largest_capacity)
    rows = [(0, None, 0, draw.randint(0, 1)), (1, 0, draw.randint(1, 20), 0)]
    for v in range(2, 2 + draw.randint(3, clients)):
        demand = draw.randint(capacity // 2 + 1, capacity * 4 // 5)
        demand = draw.choice([demand] * 5 + [demand + capacity, draw.randint(0, capacity)])
        rows.append((v, draw.choice([1, 1, draw.randrange(v)]), draw.randint(0, 9), demand))
    return Instance.from_rows(rows, capacity)

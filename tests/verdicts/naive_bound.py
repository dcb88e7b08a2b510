"""The bound's certificate of docs/bounds.md read naively, by listing every tour."""

from fractions import Fraction
from itertools import count, product
from math import ceil, floor, gcd


def heavy_bound(tree, prices, left_out):
    """In the user's units. A price is first moved to the nearest that is allowed."""
    unit, load = tree.length_unit, tree.capacity / tree.demand_unit
    price, total = {tree.depot: 0}, 0
    for v in tree.subtree(tree.depot)[1:]:
        length, above = 0 if v in left_out else tree.length[v], price[tree.parent[v]]
        price[v] = sorted([max(0, above - length), prices.get(v, 0) * unit, above + length])[1]
        f, demand = tree.traffic(v), tree.below(v) / tree.demand_unit
        # For odd Q the number of heavy vehicles that is needed may count as below zero.
        heavy = next(m for m in count(-2 * f) if m * load + (f - m) * (load // 2) >= demand)
        rise = price[v] - above
        total += length * f - max(rise * f, rise * heavy)
    return 2 * total


def rounding(load, demand, divisor):
    r = demand % divisor or divisor
    return r * (load // divisor) + min(load % divisor, r)


def piece_bound(tree, piece):
    edges, units, unit = piece["edges"], piece["units"], tree.length_unit
    part = {v: [u for u in tree.subtree(v) if u in edges] for v in edges}
    below = {v: floor(tree.below(v) / tree.capacity * units) for v in edges}
    own = {v: below[v] - sum(below[u] for u in tree.children(v) if u in edges) for v in edges}
    charged = {v: Fraction(piece["traffic"].get(v, 0), piece["scale"]) * unit for v in edges}

    def pay(amounts):
        total = 0
        for cut in piece["cuts"]:
            counted = [cut["node"]] if cut["own"] else part[cut["node"]]
            load, demand = (sum(table[v] for v in counted) for table in (amounts, own))
            total += cut["multiplier"] * rounding(load, demand, cut["divisor"])
        return Fraction(total, piece["scale"]) * unit

    def profit(amounts):
        used = [v for v in edges if any(amounts[u] for u in part[v])]
        return pay(amounts) - sum(tree.length[v] - charged[v] for v in used)

    tours = product(*(range(min(units, own[v]) + 1) for v in edges))
    best = max(profit(dict(zip(edges, t, strict=True))) for t in tours if sum(t) <= units)
    vehicles = 2 * ceil(Fraction(sum(own.values()), units)) - 1
    value = pay(own) + sum(charged[v] * tree.traffic(v) for v in edges) - max(vehicles, 0) * best
    step = (gcd(*(int(tree.length[v] / unit) for v in edges)) or 1) * unit
    return 2 * step * ceil(value / step)


def value_of(tree, document):
    taken = {v for piece in document["pieces"] for v in piece["edges"]}
    pieces = sum(piece_bound(tree, piece) for piece in document["pieces"])
    return heavy_bound(tree, document["prices"], taken) + pieces


def random_piece(tree, top, rng):
    edges, scale = [top], rng.choice([1, 1, 3, 10])
    for v in tree.subtree(top)[1:]:
        if tree.parent[v] in edges and len(edges) < 4 and rng.random() < 0.8:
            edges.append(v)
    most = {v: int(tree.length[v] / tree.length_unit) * scale for v in edges}
    cuts = []
    for v in rng.choices(edges, k=rng.randrange(5)):
        divisor = rng.choice([1, 1, 2, 3, 4])
        multiplier = rng.randint(-(divisor == 1), 3) * max(1, most[v] // 4)
        cuts.append(
            {"node": v, "own": rng.random() < 0.5, "divisor": divisor, "multiplier": multiplier}
        )
    return {
        "edges": rng.sample(edges, len(edges)),
        "units": rng.randint(1, 5),
        "scale": scale,
        "traffic": {v: rng.choice([0, most[v] // 2, most[v]]) for v in edges if rng.random() < 0.7},
        "cuts": cuts,
    }


def certificate(tree, prices, pieces):
    document = {"format": "treecvrp-bound/1", "instance_sha256": tree.sha256()}
    document |= {"prices": prices, "pieces": pieces}
    return document | {"optimum_at_least": value_of(tree, document)}


def random_certificate(tree, rng):
    """Its claim is the naive value, which may be negative."""
    pieces, taken = [], set()
    for top in tree.subtree(tree.depot)[1:]:
        if top not in taken and rng.random() < 0.4:
            pieces.append(random_piece(tree, top, rng))
            taken |= set(pieces[-1]["edges"])
    prices = {v: int(tree.depth(v) / tree.length_unit) for v in tree.parent}
    prices = {v: rng.choice([p, p // 2, p + 1, 1, -1]) for v, p in prices.items()}
    return certificate(tree, {v: p for v, p in prices.items() if p and rng.random() < 0.7}, pieces)

"""The problem read naively: Fractions in the user's units, dicts by id, and walks along paths.

Neither this nor the other `naive` modules import the product.
"""

import hashlib
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import ceil

IDS = ["d", "10", "9", "2", "é", "a b", "Z", "leaf", "x1", "x2", "x3"]
UNITS = [Fraction(unit) for unit in ("1", "1", "0.1", "0.01", "0.25", "0.008", "30")]
HAIR = Fraction(1, 10**30)
"""Far below any instance's unit, and below what a float or a default Decimal can see."""


def places(numbers):
    """The fewest decimal places that write them all."""
    return next(k for k in range(99) if all((x * 10**k).denominator == 1 for x in numbers))


def text(number):
    k = places([number])
    digits = str(int(abs(number) * 10**k)).rjust(k + 1, "0")
    return "-" * (number < 0) + (f"{digits[:-k]}.{digits[-k:]}" if k else digits)


def spelled(number, rng):
    """One of the ways to write it."""
    padded = text(number) + ("00" if "." in text(number) else ".0")
    return rng.choice([text(number), text(number), padded, f"{text(number * 100)}e-2"])


def with_decimals(value):
    """A document as a JSON reader would give it."""
    if isinstance(value, dict):
        return {key: with_decimals(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_decimals(item) for item in value]
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else Decimal(text(value))
    return value


def json_text(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}": {json_text(item)}' for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(json_text, value)) + "]"
    if isinstance(value, str):
        return f'"{value}"'
    return text(value) if isinstance(value, Fraction) else str(value).lower()


@dataclass
class Tree:
    parent: dict
    length: dict
    demand: dict
    capacity: Fraction

    @property
    def depot(self):
        return next(v for v, above in self.parent.items() if above is None)

    @property
    def length_unit(self):
        return Fraction(1, 10 ** places(self.length.values()))

    @property
    def demand_unit(self):
        return Fraction(1, 10 ** places([self.capacity, *self.demand.values()]))

    def children(self, v):
        return [child for child, above in self.parent.items() if above == v]

    def subtree(self, v):
        """Depth-first, with siblings in the order of their rows."""
        return [v] + [u for child in self.children(v) for u in self.subtree(child)]

    def path(self, v):
        return set() if v is None else {v} | self.path(self.parent[v])

    def depth(self, v):
        return sum(self.length[u] for u in self.path(v))

    def below(self, v):
        return sum(self.demand[u] for u in self.subtree(v))

    def traffic(self, v):
        return ceil(self.below(v) / self.capacity)

    def lower_bound(self, edges=None):
        return sum(2 * self.length[v] * self.traffic(v) for v in edges or self.parent)

    def walk(self, stops):
        legs = pairwise([self.depot, *stops, self.depot])
        return sum(self.length[edge] for u, v in legs for edge in self.path(u) ^ self.path(v))

    def rows(self):
        return [(v, self.parent[v], self.length[v], self.demand[v]) for v in self.parent]

    def csv(self, rng):
        rows = (f"{v},{u or ''},{spelled(w, rng)},{spelled(d, rng)}" for v, u, w, d in self.rows())
        return "\n".join(["node,parent,length,demand", *rows, ""])

    def sha256(self):
        rows = sorted(
            f"{v.encode().hex()},{(u or '').encode().hex()},{text(w)},{text(d)}\n"
            for v, u, w, d in self.rows()
        )
        return hashlib.sha256(f"{text(self.capacity)}\n{''.join(rows)}".encode()).hexdigest()


def tree_of(rows, capacity, rng=None):
    """With `rng`, the rows are shuffled and get random units."""
    metre, kilo = (rng.choice(UNITS), rng.choice(UNITS)) if rng else (1, 1)
    rows = rng.sample(rows, len(rows)) if rng else rows
    return Tree(
        {v: u for v, u, _, _ in rows},
        {v: Fraction(w) * metre for v, _, w, _ in rows},
        {v: Fraction(d) * kilo for v, _, _, d in rows},
        Fraction(capacity) * kilo,
    )


def random_tree(rng, least=1, most=8):
    ids, capacity = rng.sample(IDS, rng.randint(least, most)), rng.choice([1, 4, 5, 10])
    demands = [0, 1, capacity // 2 + 1, capacity // 2 + 1, capacity, 2 * capacity + 1]
    rows = [(ids[0], None, 0, rng.choice([0, 0, 1]))]
    for i, v in enumerate(ids[1:], 1):
        rows.append((v, rng.choice(ids[:i]), rng.choice([0, 1, 1, 2, 7]), rng.choice(demands)))
    return tree_of(rows, capacity, rng)


def filled(wanted, capacity):
    """Tours, as (count, stops), that serve these (vertex, amount) pairs in turn and leave full."""
    tours, room = [], 0
    for v, left in wanted:
        while left:
            if not room and left >= capacity:
                tours.append((left // capacity, [(v, capacity)]))
                left %= capacity
                continue
            if not room:
                tours.append((1, []))
                room = capacity
            amount = min(left, room)
            tours[-1][1].append((v, amount))
            left, room = left - amount, room - amount
    return tours


def random_tours(tree, rng):
    """Feasible, in an order that may be far from the best."""
    return filled(rng.sample(list(tree.demand.items()), len(tree.demand)), tree.capacity)


def spoiled(tree, tours, rng):
    """Copies with one small change each. The naive verdict says which are still right."""
    if not tours:
        return
    i = rng.randrange(len(tours))
    (count, stops), others = tours[i], tours[:i] + tours[i + 1 :]
    (v, amount), *rest = stops
    elsewhere = rng.choice(list(tree.parent))
    for little in (tree.demand_unit, HAIR):
        less, more = [(v, amount - little), *rest], [(v, amount + little), *rest]
        yield [*others, (count, less)]
        yield [*others, (count, more)]
        yield [*others, (count, less), (count, [(v, little)])]
        yield [*others, (count, [*more, (v, -little)])]
        if len(singles := [(1, visits) for n, visits in tours for _ in range(n)]) > 1:
            # Every demand stays met, so the first vehicle's overload is the only fault.
            (_, full), *between, (_, [(u, given), *later]) = singles
            yield [(1, [*full, (u, little)]), *between, (1, [(u, given - little), *later])]
    yield others
    yield [*tours, (0, stops)]
    yield [*others, (count + 1, stops)]
    yield [*others, (count - Fraction(1, 2), stops), (Fraction(1, 2), stops)]
    yield [*others, (count, stops[::-1])]
    yield [*others, (count, [(elsewhere, amount), *rest])]
    yield [*others, (count, [*stops, (elsewhere, 0)])]
    yield [*others, (count, [*stops, ("nowhere", 0)])]


def written(tours):
    return [
        {"count": count, "deliveries": [{"node": v, "amount": amount} for v, amount in stops]}
        for count, stops in tours
    ]


def tours_in(document):
    return [
        (tour.get("count", 1), [(d["node"], Fraction(d["amount"])) for d in tour["deliveries"]])
        for tour in document["tours"]
    ]


def cost_of(tree, tours):
    return sum(n * tree.walk([v for v, _ in stops if v in tree.parent]) for n, stops in tours)


def faults_of(tree, tours):
    """Each as (kind, tour, vertex, the figures that its message must give)."""
    faults, got, last = [], Counter(), {}
    for t, (count, stops) in enumerate(tours, 1):
        if count < 1 or count != int(count):
            faults.append(("bad-count", t, None, [count]))
        for v, amount in stops:
            got[v], last[v] = got[v] + count * amount, t
            if amount < 0:
                faults.append(("negative-amount", t, v, [amount]))
            if v not in tree.parent:
                faults.append(("unknown-vertex", t, v, []))
        if (load := sum(max(amount, 0) for _, amount in stops)) > tree.capacity:
            faults.append(("overload", t, None, [load, tree.capacity]))
    for v in tree.subtree(tree.depot):
        if got[v] != tree.demand[v]:
            kind = "demand-unmet" if got[v] < tree.demand[v] else "demand-exceeded"
            faults.append((kind, last.get(v), v, [got[v], tree.demand[v]]))
    return faults


def ratio_text(cost, bound):
    """Rounded up to four places, but never past 4/3."""
    if bound == 0:
        return "undefined" if cost else "1.0000"
    shown = ceil(Fraction(cost) / bound * 10_000)
    if shown == 13_334 and cost <= Fraction(4, 3) * bound:
        shown = 13_333
    return f"{shown // 10_000}.{shown % 10_000:04}"


def report_on(tree, tours, claims):
    """What `check` must say, with the kinds of its problems."""
    cost, bound = cost_of(tree, tours), tree.lower_bound()
    faults, within = [fault[0] for fault in faults_of(tree, tours)], cost <= Fraction(4, 3) * bound
    truth = {"capacity": tree.capacity, "cost": cost, "lower_bound": bound}
    lies = [f"wrong-{k.replace('_', '-')}" for k in truth if claims.get(k, truth[k]) != truth[k]]
    status = "feasible but misreported" if lies else "accepted"
    return {
        "status": "infeasible" if faults else status if within else "feasible but over the bound",
        "feasible": not faults,
        "cost": cost,
        "lower_bound": bound,
        "within_bound": within,
        "ratio": ratio_text(cost, bound),
        "problems": faults + lies + ["over-bound"] * (not within),
        "held_to": "4/3",
        "unsplittable": False,
    }


def claims_about(tree, tours):
    """True claims, and then each of them off by a little."""
    cost = cost_of(tree, tours)
    truth = {"capacity": tree.capacity, "cost": cost, "lower_bound": tree.lower_bound()}
    yield truth
    for key in truth:
        for error in (tree.length_unit, -tree.length_unit, HAIR, -HAIR):
            yield truth | {key: truth[key] + error}

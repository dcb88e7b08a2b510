"""Where the search starts: small trees on which one lemma case decides most of the cost.

One faulty step seldom breaks the bound for a whole run, since the other steps have room to spare.
So a start repeats its case, with lengths and demands at which the case has no room.
"""

from collections.abc import Iterable
from random import Random

from treecvrp.testing.sketch import Row, Sketch, branch_end, lowered, under

MOST_ROWS = 40


class Starts:
    """As in the lemmas, a is the distance to the depot."""

    def __init__(self, random: Random, capacity: int) -> None:
        self.random, self.capacity = random, capacity

    def draw(self) -> Sketch:
        random = self.random
        cases = {self.three_leaves: 4, self.star: 3, self.chain: 3, self.even_chain: 2}
        cases |= {self.siblings: 2, self.hubs: 3, self.any_tree: 1}
        while True:
            a = random.choice((1, 3, 6, 12, 12, 30, 100))
            rows = random.choices(list(cases), list(cases.values()))[0](a)
            if random.random() < 0.2:
                rows = self.with_stem_hidden(rows)
            if random.random() < 0.15:
                rows = self.with_guest(rows)
            for _ in range(random.choice((0, 0, 0, 0, 1, 1, 3))):
                rows = self.disguised(rows)
            if len(rows) <= MOST_ROWS:
                return rows

    def between(self, least: int, most: int) -> int:
        """Often at an end, where a wrong comparison shows. Never negative, nor below `least`."""
        least, most = max(least, 0), max(least, most, 0)
        return self.random.choice((least, most, *[self.random.randint(least, most)] * 2))

    def demand(self) -> int:
        """Often the least that will not unite or group, which wastes the most room."""
        q, random = self.capacity, self.random
        if random.random() < 0.5:
            return random.choice((q // 2 + 1, q // 2 + 1, 2 * q // 3 + 1, q // 2, 2 * q // 3))
        bands = ((q // 2 + 1, 2 * q // 3), (2 * q // 3 + 1, q - 1), (1, q // 2), (0, 2 * q))
        return self.between(*random.choices(bands, (3, 3, 4, 1))[0])

    def length(self, a: int) -> int:
        """Of a leaf: about where near meets far, or long meets short."""
        lengths = (0, 0, a // 6, a // 3, a // 3 + 1, a // 2, a - 1, a, 2 * a)
        anywhere = [self.random.randint(0, most) for most in (a, a, 2 * a, 3 * a)]
        return max(self.random.choice((*lengths, *anywhere)), 0)

    def three_leaves(self, a: int) -> Sketch:
        """Leaves too heavy to group, of one or two lengths, and perhaps an odd one."""
        q, random = self.capacity, self.random
        count = random.choice((4, 5, 7, 7, 10, 13))
        lightest, heaviest = 2 * q // 3 + 1, (count - 1) * q // count  # or the stem unzips
        heavy = random.choice((lightest, heaviest, self.between(lightest, heaviest)))
        kinds = [[Row(0, self.length(a), heavy)] for _ in range(random.randint(1, 2))]
        parts = self._repeated(kinds, count)
        if random.random() < 0.5:
            parts = random.choice((parts, [[Row(0, 0, heavy)]] * count))
            odd = random.choice((heavy, self.between(q // 2 + 1, q - 1)))
            parts[random.choice((0, 1, 2, -1))] = [Row(0, self.length(a), odd)]
        return under(a, _joined(parts))

    def star(self, a: int) -> Sketch:
        """Leaves that unite, group and slide must sort out."""
        random = self.random
        kinds = [[Row(0, self.length(a), self.demand())] for _ in range(random.randint(1, 4))]
        return under(a, _joined(self._repeated(kinds, random.randint(3, 13))))

    def chain(self, a: int, above: int = 0, most: int = 7) -> Sketch:
        """A p-chain whose levels are long, or short, or hold a leaf that should slide."""
        q, random = self.capacity, self.random
        p, spread = random.randint(2, most), random.random() < 0.3
        stems = [a, *(random.choice((0, 1, a)) * spread for _ in range(p - 2))]
        heaviest = random.choice((q // 2 + 1, q // 2 + 1, 2 * q // 3))
        demands = [self.between(q // 2 + 1, heaviest) for _ in range(3)]
        slack, depth = 2 * q - sum(demands), above + sum(stems)
        flaw = random.choice(("", "short", "light"))
        quiet = random.choice((0, 1, random.randrange(p)))  # so many of the lowest levels are free
        w = 0 if quiet else self.length(3 * depth)
        rows = [Row(0, random.choice((w, w, self.between(0, w))), d) for d in demands]
        for level, stem in enumerate(reversed(stems[1:]), 1):
            depth -= stem
            excess = self.between(1, slack // random.choice((1, p, p, slack or 1)))
            light = self.between(slack + 1, (q + excess) // 2)
            if flaw == "light" and (level < quiet or random.random() < 0.5):
                light = self.between(excess + 1, slack)
            second = random.choice((depth - 1, depth - 1, self.between(0, depth - 1)))
            if flaw == "short":
                second = self.between(depth, 4 * depth)
            second = max(second, 0) * (level >= quiet)
            first = random.choice((second, second, self.between(second, 6 * second)))
            pair = random.sample((light, max(q + excess - light, 0)), 2)
            parts = [under(stem, rows), [Row(0, first, pair[0])], [Row(0, second, pair[1])]]
            rows, slack = _joined(random.sample(parts, 3)), max(slack - excess, 0)
        return under(a, rows)

    def even_chain(self, a: int) -> Sketch:
        """A chain of half loads, with the same two lengths at every upper level."""
        q, random = self.capacity, self.random
        first = self.length(a)
        second = random.choice((first, self.length(a)))
        rows = [Row(0, random.choice((0, first, 4 * a)), q // 2 + 1)] * 3
        level = random.sample([Row(0, first, q // 2 + 1), Row(0, second, (q + 1) // 2)], 2)
        for _ in range(random.randint(1, 7)):
            rows = under(0, rows) + level
        return under(a, rows)

    def siblings(self, a: int) -> Sketch:
        """Chains at one vertex, with leaves that keep their stem from being unzipped."""
        random = self.random
        kinds = [self.chain(random.choice((0, 0, 1, a)), a, 3) for _ in range(random.randint(1, 2))]
        parts = self._repeated(kinds, random.randint(1, 4))
        parts += [[Row(0, self.length(a), self.demand())]] * random.randint(len(parts) < 3, 3)
        return under(a, _joined(random.sample(parts, len(parts))))

    def hubs(self, a: int) -> Sketch:
        """Copies of a small branch under one stem, where the room that each wastes adds up."""
        random, q = self.random, self.capacity
        kinds = [[Row(0, self.length(a), self.demand())] for _ in range(random.randint(1, 2))]
        if random.random() < 0.3:  # a light leaf and a heavy one, at the brink of uniting
            light = self.between(1, q // 2)
            kinds = [[Row(0, self.length(a), d)] for d in (light, q - light + random.randint(0, 1))]
        hub = under(0, _joined(self._repeated(kinds, random.choice((2, 3, 3, 4, 4, 5, 7)))))
        return under(a, hub * random.randint(2, 5))

    def any_tree(self, a: int) -> Sketch:
        random, rows = self.random, [Row(0, a)]
        for _ in range(random.randint(2, 14)):
            level = random.randint(random.choice((0, 1, 1, 1)), rows[-1].level + 1)
            rows.append(Row(level, self.between(0, a), self.demand() * (random.random() < 0.8)))
        return rows

    def with_stem_hidden(self, rows: Sketch) -> Sketch:
        """The first stem's length moves up to a new edge, so that a is more than the stem."""
        q, end = self.capacity, branch_end(rows, 0)
        inner = [rows[0]._replace(length=0), *rows[1:end]]
        half, full = Row(0, 0, q // 2 + 1), Row(0, 0, q)
        beside = self.random.choice(([], [full], [half, half], [half, half], inner))
        return [*under(rows[0].length, inner + beside), *rows[end:]]

    def with_guest(self, rows: Sketch) -> Sketch:
        """Beside a branch, a leaf that fills its slack exactly, or is one unit off."""
        random = self.random
        v = random.choice((0, random.randrange(len(rows))))
        (level, length, demand), end = rows[v], branch_end(rows, v)
        slack = -sum(row.demand for row in rows[v:end]) % self.capacity
        guest = Row(1, self.length(length), max(slack + random.choice((0, 0, 1, -1)), 0))
        host = [Row(1, 0, demand), *lowered(rows[v + 1 : end], 1 - level)]
        return [*rows[:v], *lowered([Row(0, length), *host, guest], level), *rows[end:]]

    def disguised(self, rows: Sketch) -> Sketch:
        """With an operation undone at a leaf, or at all like it, for a solver to do again."""
        random, q = self.random, self.capacity
        leaves = [v for v in range(len(rows)) if branch_end(rows, v) == v + 1]
        chosen = random.choice(leaves)
        _, length, demand = rows[chosen]
        w, d = self.between(0, length), self.between(1, demand - 1) if demand > 1 else 0
        stem = self.between(0, length - w)
        way = random.choice(
            (
                under(w, [Row(0, length - w, demand)]),  # splice
                [Row(0, w, d), Row(0, length - w, demand - d)],  # unite
                under(stem, [Row(0, w, d), Row(0, length - w - stem, demand - d)]),  # condense
                [Row(0, w, d), Row(1, length - w, demand - d)],  # hang
                [Row(0, length, demand), Row(random.randint(0, 1), 2 * length + 1)],  # prune
                [Row(0, length, demand + q)],  # peel
                under(w, [Row(0, length - w, demand), Row(0, 0, q - 1)]),  # unzip
            )
        )
        alike = {v for v in leaves if rows[v][1:] == rows[chosen][1:]}
        replaced = random.choice(({chosen}, alike))
        parts = (lowered(way, row.level) if v in replaced else [row] for v, row in enumerate(rows))
        return _joined(parts)

    def _repeated(self, kinds: list[Sketch], count: int) -> list[Sketch]:
        """In turn, in blocks or at random: a solver's choices often go by the order."""
        turns = [i % len(kinds) for i in range(count)]
        order = self.random.choice((turns, sorted(turns), self.random.choices(turns, k=count)))
        return [kinds[i] for i in order]


def _joined(parts: Iterable[Sketch]) -> Sketch:
    return [row for part in parts for row in part]

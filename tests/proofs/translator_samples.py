"""Each construct of the translated subset, in functions that Coq and CPython both run."""

from typing import NamedTuple

LIMITS = (-1, (None, True), "text")


class Point(NamedTuple):
    x: int
    y: int = 7
    z: int | None = None


class Flipped(NamedTuple):
    y: int
    x: int


class Scale:
    def __init__(self, factor, size):
        table = [0] * size
        for i in range(size):
            table[i] = factor * i
        self.table = table
        self.x = factor

    def at(self, i):
        return self.table[i]

    def twice(self, i):
        return self.at(i) + self.at(i)


def arithmetic(a, b):
    return a + b, a - b, a * b, -a, min(a, b), max(a, b)


def divide(a, b):
    return a // b


def remainder(a, b):
    return a % b


def add(a, b):
    return a + b


def multiply(a, b):
    return a * b


def compare(a, b):
    return a < b, a <= b, a > b, a >= b, a != b


def equal(a, b):
    return a == b


def between(a, b, c):
    return a < b <= 6 // c


def truth(a):
    return not a, 1 if a else 0


def kinds(a):
    return (
        a is None,
        a is not None,
        type(a) is int,
        isinstance(a, tuple),
        isinstance(a, str),
        isinstance(a, Point),
    )


def operands(a, b):
    return (a and b), (a or b), (a and b and 5), (a or b or 5)


def short_circuit(a, b):
    if a and 6 // a > 2:
        return 1
    if b == 0 or 6 // b > 2:
        return 2
    return 6 // a if a > -2 else 3


def constants():
    return LIMITS, False, -0, "a-b", (), []


def index(items, i):
    return items[i]


def head(items, i):
    return items[:i]


def tail(items, i):
    return items[i:]


def backwards(items):
    return items[::-1], tuple(reversed(items)), list(items), len(items), (0, *items, *items)


def unpack(items):
    a, (b, c) = items
    a, b, c, _ = b, c, a, 0
    return a, b, c


def spread(items):
    return divide(*items)


def ranges(a, b):
    return list(range(a)), list(range(a, b)), list(range(a, b, -1))


def repeated(item, times):
    return [item] * times


def offset(a, by=1):
    return a + by


def numbered(items):
    return list(enumerate(items)), list(enumerate(items, 1))


def paired(lefts, rights):
    return list(zip(lefts, rights, strict=True))


def by_first(pairs):
    return sorted(pairs, key=lambda pair: pair[0])


def quantifiers(items):
    return any(6 // x > 2 for x in items), all(6 // x < 3 for x in items)


def comprehensions(items):
    x = 100
    doubled = [2 * x for x in items if x % 2]
    return doubled, sum(x + y for x, y in enumerate(items)), x, sum(items)


def stack(items):
    todo = list(items)
    todo.append(9)
    todo.extend(items)
    return todo.pop() - todo.pop(), len(todo), todo[::-1]


def order_of_evaluation(items):
    todo = list(items)
    before = len(todo), todo.pop(), len(todo)
    todo[todo.pop()] = todo.pop()
    todo[todo.pop()] += todo.pop()
    chosen = todo.pop() if todo[0] else -1
    i = 0
    i, todo[i] = 1, todo[todo.pop()]
    return before, chosen, tuple(todo)


def store(items, i):
    changed = list(items)
    changed[i] = 9
    changed[0] -= 2
    return items, changed


def grow(items):
    items += items
    return items


def _count(table, key):
    earlier = _lookup(table, key)
    table[key] = earlier + 1
    return table[key]


def _lookup(table, key):
    if key not in table:
        return 0
    return table[key]


def histogram(keys, wanted):
    table, counts = {}, []
    for key in keys:
        counts.append(_count(table, key))
    return counts, 1 in table, table[wanted]


def loops(items, stop):
    total = 0
    last = None
    for last in items:
        if last < 0:
            continue
        if last == stop:
            break
        for step in range(last):
            if step == 3:
                return -total
            if step == 1 and stop == 0:
                break
            total += step + 1
    return total, last


def _drain(todo, stop):
    while todo:
        if todo.pop() == stop:
            return True
    return False


def drained(items, stop):
    todo = list(items)
    found = _drain(todo, stop)
    return found, todo


def _halves(n):
    half = None
    while n > 0 and (half := n // 2) != 3:
        yield n
        n = half
    yield half


def generated(n):
    return tuple(_halves(n))


def checked(a):
    assert a > 0
    if a > 1:
        pass


def defaults(a):
    return Point(a), Point(a, 1), Point(a, 1, 2), Flipped(a, 0).x


def field(point):
    return point.x


def scaled(factor, i):
    scale = Scale(factor, 3)
    return scale.twice(i), scale.x


def method_of(thing):
    return thing.at(0)


def through(a, b, operation=divide):
    return operation(a, b)


def notified(callback, a):
    callback(a, 1)
    return a

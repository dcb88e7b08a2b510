"""Each construct at its edges: Coq returns what CPython does, and None where CPython raises."""

import inspect
from itertools import product

import pytest
import translator_samples as samples
from in_coq import call, case, disagreements, needs_coq
from translator_samples import Flipped, Point

from treecvrp_proofs.kernel.translator.program import Program

INTS = (-7, -2, -1, 0, 1, 2, 7)
SMALL = (-2, 0, 1, 3)
WIDE = (*INTS, 2**64 + 1, -(2**70))
SEQUENCES = ((), [], (5,), [5, 6, 7], (5, 6, 7), Point(1, 2, 3))
ANYTHING = (None, True, False, 0, -1, (), [], (0,), [None], Point(0), Flipped(0, 1))
ROWS = ((), (0,), (1, 0), (3, 0), (0, 1), (3, 6, -1), (2, -1, 1, 3, 5), (1, 2, 4, 0))
LONG_ROWS = [(a, 7, 8, b, 1, c, 2, 1, 4, 5) for a, b, c in product((0, 1), (0, 2), (1, 2))]
PAIRS = [[(key, i) for i, key in enumerate(keys)] for keys in product((-1, 0, 2), repeat=4)]

ARGUMENTS = {
    samples.arithmetic: product(WIDE, (-2, 0, 7, 2**64)),
    samples.divide: product(WIDE, WIDE),
    samples.remainder: product(WIDE, WIDE),
    samples.add: [*product(((), (1,), Point(1)), repeat=2), ((1,), [2]), ([1], (2,)), (1, None)],
    samples.multiply: [(2, None), (-3, -4)],
    samples.compare: [*product(SMALL, SMALL), (1, None)],
    samples.equal: product(SMALL, SMALL),
    samples.between: product(SMALL, SMALL, SMALL),
    samples.truth: product(ANYTHING),
    samples.kinds: product((*ANYTHING, "", "a")),
    samples.operands: product((None, False, True, 0, 2, (), (0,)), repeat=2),
    samples.short_circuit: product(SMALL, SMALL),
    samples.constants: [()],
    samples.index: [*product(SEQUENCES, range(-4, 4)), (None, 0), ((1,), None)],
    samples.head: product(SEQUENCES, range(5)),
    samples.tail: product(SEQUENCES, range(5)),
    samples.backwards: product((*SEQUENCES, None, 1)),
    samples.unpack: product([(1, (2, 3)), [1, Flipped(2, 3)], (1, 2), (1, (2, 3), 4), (1, ())]),
    samples.spread: product([(7, 2), [-7, 2], (7,), (7, 2, 1), 7]),
    samples.ranges: [*product(SMALL, SMALL), (None, 1)],
    samples.repeated: [*product((7, None), (0, 1, 3)), (7, None), (7, -(2**63) - 1)],
    samples.offset: product(SMALL, SMALL),
    samples.numbered: product(SEQUENCES),
    samples.paired: product(SEQUENCES, SEQUENCES),
    samples.by_first: product([[], *PAIRS, [(1,), ()]]),
    samples.quantifiers: product(ROWS),
    samples.comprehensions: product([*ROWS, (None,)]),
    samples.stack: product(ROWS),
    samples.order_of_evaluation: product([*ROWS, *LONG_ROWS]),
    samples.store: product(SEQUENCES, range(4)),
    samples.grow: product([(1, 2), 3]),
    samples.histogram: product([(), (1, 1, -2, 1), (0, 2, 0)], (-2, 0, 1)),
    samples.loops: product(ROWS, (0, 1, 3, 9)),
    samples.drained: product(ROWS, (0, 3)),
    samples.generated: product((0, 1, 6, 13, 40)),
    samples.checked: product(SMALL),
    samples.defaults: [(4,)],
    samples.field: product([Point(1, 2), Flipped(1, 2), (1, 2), None]),
    samples.scaled: product((-2, 5), range(-4, 4)),
    samples.method_of: product([Point(1), None]),
    samples.through: [(-7, 2), (1, 0)],
    samples.notified: [(max, 1), (None, 1)],
}

NOT_MODELLED = [
    (samples.add, True, 1),
    (samples.add, [1], [2]),
    (samples.add, "a", "b"),
    (samples.multiply, (1,), 2),
    (samples.multiply, [1], 2),
    (samples.divide, 1, True),
    (samples.equal, True, 1),
    (samples.equal, None, None),
    (samples.equal, (1,), (1,)),
    (samples.compare, (1,), (2,)),
    (samples.truth, "a"),
    (samples.index, (5, 6), True),
    (samples.index, "ab", 0),
    (samples.head, (5, 6), -1),
    (samples.tail, (5, 6), -1),
    (samples.head, (5, 6), None),
    (samples.store, (5, 6), -1),
    (samples.grow, [1]),
    (samples.ranges, True, 2),
    (samples.repeated, 7, -1),
    (samples.repeated, 7, -(2**63)),
    (samples.by_first, [(True,), (0,)]),
    (samples.comprehensions, (True,)),
    (samples.histogram, (True,), 1),
    (samples.generated, 2**600),  # more turns than there is fuel
]
"""CPython returns on these. The translation must say nothing, rather than something wrong."""

WRONG = ("py_divide fuel (VInt (-7)) (VInt 2)", "Some (VInt (-3))")


@pytest.fixture(scope="module")
def differing(tmp_path_factory):
    program = Program()
    for root in (samples.Flipped, samples.Scale, *ARGUMENTS):
        program.add(f"translator_samples.{root.__name__}")
    cases = [case(function, *row) for function, rows in ARGUMENTS.items() for row in rows]
    for function, *arguments in NOT_MODELLED:
        cases.append((call(function, arguments), "@None val"))
        function(*arguments)
    gallina = program.translation().gallina
    return disagreements(tmp_path_factory.mktemp("coq"), gallina, [*cases, WRONG])


@needs_coq
@pytest.mark.parametrize("name", [function.__name__ for function in ARGUMENTS])
def test_coq_agrees_with_cpython(differing, name):
    assert [
        pair for pair in differing if pair[0].split()[0] == f"py_{name}" and pair != WRONG
    ] == []


@needs_coq
def test_a_wrong_expectation_is_noticed(differing):
    assert WRONG in differing


def test_every_sample_is_run():
    functions = inspect.getmembers(samples, inspect.isfunction)
    public = {f for name, f in functions if f.__module__ == samples.__name__ and name[0] != "_"}
    assert public == set(ARGUMENTS)

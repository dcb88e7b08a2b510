"""Building an instance and converting units, against the naive reading."""

import copy
import pickle
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from itertools import product
from random import Random
from types import SimpleNamespace

import naive
import numpy
import pandas
import pytest

from treecvrp import InputError, Instance
from treecvrp.decimals import exact, from_units, parse, plain, ratio_text, scaled, to_units
from treecvrp_spec import instance as spec

FORMS = [
    lambda x, rng: x,
    naive.spelled,
    lambda x, rng: naive.text(x),
    lambda x, rng: naive.with_decimals(x),
    lambda x, rng: float(x),
]
DEPOT = ("d", None, 0, 0)


def refusal(function, *arguments, **options):
    with pytest.raises(InputError) as caught:
        function(*arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize("seed", range(2))
def test_rows_in_any_order_and_form_give_the_same_tree(seed, caplog):
    rng = Random(seed)
    for form in FORMS * 5:
        tree = naive.random_tree(rng, most=11)
        tree.capacity += tree.demand_unit * Fraction(rng.choice(["0", "0", "0.1", "0.003"]))
        rows = [(v, u, form(w, rng), form(d, rng)) for v, u, w, d in tree.rows()]
        instance = Instance.from_rows(iter(rows), form(tree.capacity, rng))
        ids = tree.subtree(tree.depot)
        wanted = [(v, tree.parent[v], tree.length[v], tree.demand[v]) for v in ids]
        assert list(instance.rows()) == wanted
        assert instance.index == {v: ids.index(v) for v in ids}
        assert instance.length == tuple(tree.length[v] / tree.length_unit for v in ids)
        assert instance.demand == tuple(tree.demand[v] / tree.demand_unit for v in ids)
        assert instance.capacity == tree.capacity / tree.demand_unit
        nodes = [dict(zip(("id", "parent", "length", "demand"), r, strict=True)) for r in wanted]
        document = {"format": "treecvrp-instance/1", "capacity": tree.capacity, "nodes": nodes}
        assert instance.to_dict() == document
        assert replace(instance, notes=("n",)).to_dict() == document | {"notes": ["n"]}
        assert eval(repr(instance)) == instance == pickle.loads(pickle.dumps(instance))
        assert instance.user_length(spec.lower_bound(instance)) == tree.lower_bound()
        assert [*map(instance.user_length, spec.depths(instance))] == [*map(tree.depth, ids)]
        stops = rng.choices(ids, k=5)
        cost = spec.Metric(instance).tour_cost(map(ids.index, stops))
        assert instance.user_length(cost) == tree.walk(stops)
    assert not caplog.text


def is_depth_first(parent):
    tree = naive.Tree(dict(enumerate(parent)), {}, {}, 1)
    return parent[0] == -1 and tree.subtree(0) == [*range(len(parent))]


def test_the_gate_admits_exactly_the_depth_first_trees():
    for size in range(1, 5):
        for parent in product(range(-2, size), repeat=size):
            ids, zeros = tuple("abcd"[:size]), (0,) * size
            if is_depth_first(parent):
                assert Instance(ids, parent, zeros, zeros, 1).parent == parent
            elif parent[0] != -1 and min(parent[1:], default=0) >= 0:
                assert "is the depot" in refusal(Instance, ids, parent, zeros, zeros, 1)
            elif min(parent[1:]) < 0:
                assert "is negative" in refusal(Instance, ids, parent, zeros, zeros, 1)
            else:
                v = next(v for v in range(size) if not is_depth_first(parent[: v + 1]))
                reason = refusal(Instance, ids, parent, zeros, zeros, 1)
                assert f"parent[{v}] is neither vertex {v - 1} nor" in reason


FIELDS = {"ids": ("d", "a"), "parent": (-1, 0), "length": (0, 0), "demand": (0, 0), "capacity": 1}


@pytest.mark.parametrize("field", FIELDS)
def test_is_valid_looks_at_each_field(field):
    assert spec.is_valid(SimpleNamespace(**FIELDS))
    good = FIELDS[field]
    bad = [0, -1, True, 1.0] if field == "capacity" else [good[:1], (*good, good[1]), ()]
    if field in ("parent", "length", "demand"):
        bad += [list(good), (good[0], -1), (good[0] - 1, 0), (good[0], False), (good[0], 0.0)]
    for value in bad:
        assert not spec.is_valid(SimpleNamespace(**FIELDS | {field: value}))
        assert isinstance(value, list) or refusal(Instance, **FIELDS | {field: value})


def test_a_column_must_have_its_entries_at_0_1_and_so_on():
    class Endless:
        def __getitem__(self, place):
            raise AssertionError("a column with no length must not be read")

    shifted = pandas.Series([0, 0], [-1, 0])
    for column, reason in [(Endless(), "must be a list"), (shifted, "index is not 0, 1, 2")]:
        assert reason in refusal(Instance, **FIELDS | {"length": column})


def test_an_id_that_is_text_keeps_its_value_beside_one_that_is_not():
    depot = Enum("Place", {"DEPOT": "d"}, type=str).DEPOT
    assert Instance(**FIELDS | {"ids": (depot, 7)}).ids == ("d", "7")


def test_four_thirds_is_exact():
    for cost, bound in product(range(14), range(10)):
        assert spec.within_four_thirds(cost, bound) == (cost <= Fraction(4, 3) * bound)
        assert ratio_text(cost, bound) == naive.ratio_text(cost, bound)
    for bound, error in product((3 * 10**20, 3 * 10**20 + 2), (-1, 0, 1)):
        for cost in (bound + error, 4 * bound // 3 + error):
            assert ratio_text(cost, bound) == naive.ratio_text(cost, bound)


def test_units_go_there_and_back():
    rng = Random(0)
    for _ in range(150):
        x = Fraction(rng.choice([0, 1, -1, 25, -120, 10**30 + 1]), rng.choice([1, 2, 5, 8, 1000]))
        value, k, least = rng.choice(FORMS[:4])(x, rng), rng.randrange(4), naive.places([x])
        assert parse(value, "x") == (x * 10**least, least)
        units = to_units(value, k, "x")
        assert units == x * 10**k and isinstance(units, int) == (least <= k)
        for back in (from_units(units, k), exact(value, "x")):
            assert type(back) is (Decimal if least else int)
            assert (back, plain(back)) == (x, naive.text(x))
    assert to_units(numpy.int64(2**62), 2, "x") == 100 * 2**62  # with no overflow
    assert "out of range" in refusal(parse, 10**5000, "x")  # too long for Python to print
    assert plain(from_units(1, 9)) == "0.000000001"
    assert [exact(x, "x") for x in (" +.5 ", "5.", "007", "0e999", "1E2")] == [0.5, 5, 7, 0, 100]


@pytest.mark.parametrize("limit", [30, 400, 1220])
def test_the_limit_on_digits_is_where_it_is_said_to_be(limit):
    top = 10**limit
    longest = f"{top - 1}.{top - 1}"
    for value in (top - 1, 1 - top, f"9e{limit - 1}", f"1e-{limit}", Fraction(1, top), longest):
        assert to_units(value, 0, "x", limit) == Fraction(value)
    # `to_units` lets any int of up to 400 digits pass, and no caller sets a limit below that.
    for value in (
        Fraction(top),
        Fraction(-top),
        max(top, 10**400),
        -max(top, 10**400),
        f"1e{limit}",
        f"1e-{limit + 1}",
        Fraction(1, top + 1),
    ):
        assert "out of range" in refusal(to_units, value, 0, "x", limit)
    assert parse("0" * (2 * limit + 800), "x", limit) == (0, 0)
    assert "out of range" in refusal(parse, "0" * (2 * limit + 801), "x", limit)


def test_a_column_is_held_to_the_same_rules_as_a_number():
    top = 10**400
    assert scaled([0, top - 1], "x", str) == scaled(["0", str(top - 1)], "x", str)
    for column, reason in [
        ([1, top], "out of range"),
        (["1", str(top)], "out of range"),
        ([1, -1], "is negative"),
        (["1", "-0.1"], "is negative"),
        (["1", ""], "is missing"),
        ([1, None], "is missing"),
        (["1", "X1"], "is not a number"),
        ([1, True], "is not a number"),
        (["1", "٣"], "is not a number"),
        (["1", "."], "is not a number"),
        (["1", "1_0"], "is not a number"),
        ([1, float("inf")], "is not a number"),
        ([1, [1]], "is a list, not a number"),
        ([1, Fraction(1, 3)], "scale the instance"),
    ]:
        said = refusal(scaled, column, "x", str)
        assert said.startswith("1: x ") and reason in said


BAD_ROWS = [
    ([], "there are no vertices"),
    ([DEPOT, "abcd"], "row 2: expected"),
    ([DEPOT, 7], "row 2: expected"),
    ([DEPOT, ("a", "d", 1)], "row 2: expected"),
    ([DEPOT, ("a", "d", 1, 1, 1)], "row 2: expected"),
    ([("a", "d", 1, 1), ("d", None, "0.1", 0)], "row 2: the depot has no edge"),
    ([DEPOT, ("a", "d", -1, 1)], "row 2: length '-1' is negative"),
    ([DEPOT, ("a", "d", 1, -1)], "row 2: demand '-1' is negative"),
    ([DEPOT, ("a", "d", None, 1)], "row 2: length is missing"),
    ([DEPOT, (None, "d", 1, 1)], "row 2: the id is empty"),
    ([DEPOT, (1.5, "d", 1, 1)], "row 2: the id is a float, not text"),
    ([DEPOT, ("a", Decimal("1.5"), 1, 1)], "row 2: the parent is a float, not text"),
    ([DEPOT, (True, "d", 1, 1)], "row 2: the id is a bool, not text"),
    ([DEPOT, ("é\ud800", "d", 1, 1)], "row 2: id 'é\\ud800' has a lone surrogate, '\\ud800'"),
    ([DEPOT, (1, "d", 1, 1), ("1", "d", 1, 1)], "row 3: id '1' is repeated (first at row 2)"),
    ([DEPOT, ("a", None, 0, 1)], "row 2: two depots: 'a' has no parent, and neither has 'd'"),
    ([DEPOT, ("a", "a", 1, 1), (1, "d", 1, 1)], "row 2: the parents form a cycle, 'a' -> 'a'"),
    ([("a", "b", 1, 1), ("b", "b", 1, 1)], "row 2: the parents form a cycle, 'b' -> 'b', and"),
    ([("a", "a", 1, 1), ("b", "b", 1, 1)], "row 1: the parents form a cycle, 'a' -> 'a', and"),
    ([DEPOT, (1, None, 0, 0), (2, None, 0, 0)], "row 2: two depots: '1' has no parent"),
    ([(1, "d", 1, 1), DEPOT, (2, None, 0, 0)], "row 3: two depots: '2' has no parent"),
]


def test_bad_rows_are_refused_at_the_row_at_fault():
    for rows, reason in BAD_ROWS:
        assert refusal(Instance.from_rows, rows, 1).startswith(reason)
    for capacity, reason in [(None, "the capacity is missing"), (0, "capacity '0' is not posi")]:
        assert refusal(Instance.from_rows, [DEPOT], capacity).startswith(reason)
    assert refusal(Instance.from_rows, [DEPOT], "x") == "capacity 'x' is not a number"
    for sizes in set(product((1, 2), repeat=4)) - {(1,) * 4, (2,) * 4}:
        columns = [["d", "a"], [None, "d"], [0, 1], [0, 1]]
        columns = [column[:size] for size, column in zip(sizes, columns, strict=True)]
        assert refusal(Instance.from_columns, *columns, 1) == "the columns differ in length"


def test_an_unknown_parent_is_never_guessed():
    no_depot = "; there is no depot either: one row must have an empty parent"
    for rows, reason in [
        ([DEPOT, ("a", "x", 1, 1)], "row 2: unknown parent 'x' of 'a'"),
        ([DEPOT, ("a", "NA", 1, 1)], "row 2: unknown parent 'NA' of 'a'"),
        ([("a", "x", 0, 1)], "row 1: unknown parent 'x' of 'a'" + no_depot),
        ([("a", "NA", 0, 1), ("b", "-1", 0, 1)], "row 1: unknown parent 'NA' of 'a'" + no_depot),
        (
            [("8", "x", 0, 0), ("0X", "8", 0, 0), ("X", "8", 0, 0)],
            "row 1: unknown parent 'x' of '8'; ids are text, so it is not '0X'" + no_depot,
        ),
        (
            [("8", None, 0, 0), ("07", "8", 0, 0), ("a", "007.0", 1, 1)],
            "row 3: unknown parent '007.0' of 'a'; ids are text, so it is not '07'",
        ),
    ]:
        assert refusal(Instance.from_rows, rows, 1) == reason


def test_a_cycle_is_shown_up_to_six_ids():
    for size, middle in [(6, ""), (7, "... -> ")]:
        rows = [DEPOT, *((v, (v + 1) % size, 1, 1) for v in range(size))]
        shown = "".join(f"'{v}' -> " for v in range(6)) + middle + "'0'"
        assert refusal(Instance.from_rows, rows, 1) == f"row 2: the parents form a cycle, {shown}"


def test_what_is_read_leniently_is_read_as_meant_and_warned_of(caplog):
    nan, wanted = float("nan"), [("1", None, 0, 0), ("2", "1", 3, 0)]
    for rows, warning in [
        ([(1, nan, nan, None), (2.0, 1.0, 3, 0)], ""),
        ([("1", "", "", "NA"), (Fraction(2), "1.0", "3", "0")], ""),
        ([(2, 1, 3, nan), (1, None, 0, 0)], "1 demand(s) are NaN and are read as 0, from row 1"),
        *(
            ([(2, 1, 3, 0), (1, none, 0, 0)], f"row 2: the parent '{none}' is read as none")
            for none in ("NA", "-1", "-1.0")
        ),
    ]:
        caplog.clear()
        assert list(Instance.from_rows(rows, 1).rows()) == wanted
        assert caplog.messages == ([f"warning: {warning}"] if warning else [])
    rows = [(1, None, 0, 2.5), (2, 1, 3, nan), (3, 1, 3, nan)]
    assert Instance.from_rows(rows, 1).demand == (25, 0, 0)
    assert caplog.messages[-1] == "warning: 2 demand(s) are NaN and are read as 0, from row 2"
    assert Instance.from_rows([("NA", "-1", 0, 0), ("a", "NA", 1, 1)], 1).parent == (-1, 0)
    caplog.clear()
    # The composed form of an Ångström sign comes before it in order, and that of an accent after.
    for ids in (["e\u0301", "\xe9", "o\u0301", "\xf3"], ["\u212b", "\xc5"], ["\xe9", "e\u0301"]):
        alike = [DEPOT, *((v, "d", 1, 1) for v in ids)]
        assert Instance.from_rows(alike, 1).ids == ("d", *ids)
    assert [message.split(": ")[1] for message in caplog.messages] == ["row 3"] * 3


def test_the_limit_on_vertices(monkeypatch):
    monkeypatch.setattr("treecvrp.instance.MAX_VERTICES", 2)
    rows = [DEPOT, ("a", "d", 1, 1), ("b", "d", 1, 1)]
    assert Instance.from_rows(rows[:2], 1).ids == ("d", "a")
    assert refusal(Instance.from_rows, rows, 1) == "3 vertices is over the limit of 2"


def test_notes_are_replaced():
    noted = Instance.from_rows([DEPOT], 1).with_notes(("b",))
    for notes in [(), ("a",), ("b",), ("c",)]:
        assert noted.with_notes(notes) == replace(noted, notes=notes)


def test_a_large_instance_is_summed_up():
    rows = [DEPOT, *((v, "d", 1, 1) for v in range(60))]
    assert repr(Instance.from_rows(rows, "1e-7")) == "<Instance: 61 vertices, capacity 0.0000001>"
    assert repr(Instance.from_rows(rows[:60], 1)).startswith("Instance.from_rows(")


def test_a_subclass_passes_the_gate_and_keeps_its_bases():
    class Tagged:
        def __init_subclass__(cls, tag):
            cls.tag = tag

    @dataclass(frozen=True)
    class Own(Instance, Tagged, tag="t"):
        def __post_init__(self):
            pass

    assert Own.tag == "t" and copy.copy(Own(**FIELDS)) == Own(**FIELDS)
    assert refusal(Own, **FIELDS | {"capacity": 0}) == "the capacity is not positive"
    # Where all of an object's fields are in slots, the first part of its state is None.
    assert refusal(object.__new__(Own).__setstate__, (None, FIELDS | {"capacity": 0}))


def test_a_subclass_with_its_own_init_passes_the_gate():
    class Own(Instance):
        def __init__(self, base, **changes):
            vars(self).update(base | changes)

    assert Own(FIELDS, length=[0, 5]).length == (0, 5)
    assert refusal(Own, FIELDS, length={0: 0, 1: 5}).startswith("length must be a list")


def test_a_data_frame_is_read_by_name_or_else_by_position():
    rows = [("a", "d", 2, 3), DEPOT]
    named = pandas.DataFrame(rows, columns=["node", "parent", "length", "demand"])
    named.insert(0, "#", [1, 2])
    for frame in (pandas.DataFrame(rows), named, named[["demand", "length", "node", "parent"]]):
        assert Instance.from_rows(frame, 5) == Instance.from_rows(rows, 5)

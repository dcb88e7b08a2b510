"""No invalid instance exists, so no entry can be given one."""

import copy
import pickle
from array import array
from dataclasses import InitVar, dataclass, replace
from fractions import Fraction
from functools import partial
from types import SimpleNamespace
from typing import Generic, TypeVar

import numpy as np
import pandas as pd
import pytest

import treecvrp
import treecvrp_spec.instance as spec
from treecvrp import InputError, Instance
from treecvrp.bounds import Bound
from treecvrp.methods import METHODS
from treecvrp.oracle.certificate import certificate_lines, replay
from treecvrp_spec.configuration import Piece
from treecvrp_spec.optimum import optimum

FIELDS = {
    "ids": ("d", "h", "a", "b"),
    "parent": (-1, 0, 1, 0),
    "length": (0, 3, 50, 70),
    "demand": (0, 0, 4, 9),
    "capacity": 10,
}
VALID = Instance(**FIELDS)
FAULTS = [
    ({"length": {0: 0, 1: 3, 2: 50, 3: 70}}, "length must be a list or a tuple, not dict"),
    ({"demand": pd.Series([0, 0, 4, 9], [3, 2, 1, 0])}, "demand is a Series whose index is not"),
    ({"parent": {-1, 0, 1, 2}}, "parent must be a list or a tuple, not set"),
    ({"ids": dict.fromkeys("dhab")}, "ids must be a list or a tuple, not dict"),
    ({"ids": ("d", "a", "h", "a")}, r"ids\[3\] repeats ids\[1\], 'a'"),
    ({"ids": ("d", "h", 1, "1")}, r"ids\[3\] repeats ids\[2\], '1'"),
    ({"ids": ("d", "None", None, "b")}, r"ids\[2\] repeats ids\[1\], 'None'"),
    ({"length": np.array(3)}, "length must be a list or a tuple, not ndarray"),
    ({"length": np.ndarray}, "length must be a list or a tuple, not type"),
    ({"length": pd.DataFrame(np.eye(4, dtype=int))}, "length must be a list .* not DataFrame"),
    ({"demand": [0, 0, np.True_, 9]}, r"demand\[2\] must be an int, not bool"),
    ({"ids": ("d", "h", "a")}, "parent has 4 entries, but there are 3 ids"),
    ({"demand": (0, 0, 4)}, "demand has 3 entries, but there are 4 ids"),
    (dict.fromkeys(("ids", "parent", "length", "demand"), ()), "there are no vertices"),
    ({"length": (0, 3, -50, 70)}, r"length\[2\] is negative"),
    ({"demand": (-1, 0, 4, 9)}, r"demand\[0\] is negative"),
    ({"parent": (-1, 0, -1, 0)}, r"parent\[2\] is negative"),
    ({"length": (0, 3.0, 50, 70)}, r"length\[1\] must be an int, not float"),
    ({"length": np.array([0, 3.0, 50, 70])}, r"length\[0\] must be an int, not float"),
    ({"demand": (0, 0, True, 9)}, r"demand\[2\] must be an int, not bool"),
    ({"demand": (0, 0, 4, Fraction(9))}, r"demand\[3\] must be an int, not Fraction"),
    ({"capacity": 0}, "the capacity is not positive"),
    ({"capacity": -10}, "the capacity is not positive"),
    ({"capacity": 2.5}, "the capacity must be an int, not float"),
    ({"capacity": True}, "the capacity must be an int, not bool"),
    ({"parent": (0, 0, 1, 0)}, r"parent\[0\] must be -1"),
    ({"length": (1, 3, 50, 70)}, r"length\[0\] must be 0"),
    ({"parent": (-1, 0, 0, 1)}, r"not a tree numbered depth-first: parent\[3\]"),
    ({"parent": (-1, 2, 1, 0)}, r"not a tree numbered depth-first: parent\[1\]"),
    ({"parent": (-1, 0, 9, 0)}, r"not a tree numbered depth-first: parent\[2\]"),
    ({"length_places": -1}, "length_places must be an int from 0 up"),
    ({"demand_places": 1.0}, "demand_places must be an int from 0 up"),
]


@dataclass(frozen=True)
class WithItsOwnHook(Instance):
    factor: InitVar[int] = 1

    def __post_init__(self, factor):
        if factor != 1:
            object.__setattr__(self, "length", [factor * w for w in self.length])


def unpickled(fields):
    """As a release that had no gate would have saved it."""
    saved = object.__new__(Instance)
    vars(saved).update(fields)
    return pickle.loads(pickle.dumps(saved))


WAYS = {
    "constructor": lambda fields: Instance(**fields),
    "spec": lambda fields: spec.Instance(**fields),
    "replace": lambda fields: replace(VALID, **fields),
    "subclass": lambda fields: WithItsOwnHook(**fields),
    "pickle": unpickled,
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_to_an_instance_refuses_each_fault_with_its_cause(way):
    assert WAYS[way](FIELDS).length == FIELDS["length"]
    for change, cause in FAULTS:
        with pytest.raises(InputError, match=cause):
            WAYS[way](FIELDS | change)


def test_the_gate_comes_after_a_subclass_has_changed_the_fields():
    assert WithItsOwnHook(**FIELDS, factor=2).length == (0, 6, 100, 140)
    with pytest.raises(InputError, match="is negative"):
        WithItsOwnHook(**FIELDS, factor=-1)


@dataclass(frozen=True)
class ThereAndBack(Instance):
    def __post_init__(self):
        object.__setattr__(self, "length", [2 * w for w in self.length])


def test_a_subclass_is_bounded_on_its_own_lengths():
    instance = ThereAndBack(**FIELDS)
    least = spec.lower_bound(instance)
    assert Bound.checked(instance, [Piece([3], 10, 1, {3: 140}, [])]).value == least
    assert optimum(instance) == least == 492


def test_a_subclass_is_judged_on_its_own_lengths():
    halves = {"count": 2, "deliveries": [{"node": "a", "amount": "1.5"}]}
    instance = ThereAndBack(("d", "a"), (-1, 0), (0, 5), (0, 3), 2)
    assert treecvrp.check(instance, {"tours": [halves]}).cost == 40


def test_a_subclass_may_have_slots_and_other_bases():
    kind = TypeVar("kind")

    class Tagged(Instance, Generic[kind]):
        __slots__ = ("tag",)

    tagged = Tagged[int](**FIELDS)
    object.__setattr__(tagged, "tag", 7)
    assert (copy.copy(tagged), copy.copy(tagged).tag) == (tagged, 7)


class Unregistered:
    """A column of some library that `collections.abc` has not heard of."""

    def __init__(self, numbers):
        self.numbers = list(numbers)

    def __len__(self):
        return len(self.numbers)

    def __getitem__(self, place):
        return self.numbers[place]

    def __setitem__(self, place, number):
        self.numbers[place] = number


COLUMNS = [list, np.array, pd.Series, Unregistered, partial(array, "q"), lambda x: [*np.array(x)]]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("kind", COLUMNS)
def test_lists_are_copied(way, kind):
    columns = {name: kind(FIELDS[name]) for name in ("parent", "length", "demand")}
    columns["ids"] = list(FIELDS["ids"])
    instance = WAYS[way](FIELDS | columns)
    for column in columns.values():
        column[1] = -7
    assert {name: getattr(instance, name) for name in FIELDS} == FIELDS
    assert {type(getattr(instance, name)) for name in columns} == {tuple}


def test_numpys_integers_cannot_overflow():
    large = np.int64(2**62)
    instance = Instance(("d", "a"), (-1, 0), (0, large), (0, large), np.int64(1))
    assert treecvrp.solve(instance).cost == 2**125


@pytest.mark.parametrize(
    "ids", [pd.Series([*"dhab"]), [*np.arange(4)], [(0, 0), (0, 1), (1, 1), (1, 0)], [None, *"hab"]]
)
def test_any_id_stands_for_its_text(ids):
    instance = Instance(**FIELDS | {"ids": ids})
    assert instance.ids == tuple(map(str, ids))
    assert treecvrp.check(instance, treecvrp.solve(instance))


def test_an_instance_of_lists_and_integer_ids_goes_through_every_method_and_checker():
    instance = Instance([0, 1, 2], [-1, 0, 0], [0, 50, 70], [0, 3, 3], 10)
    assert instance.ids == ("0", "1", "2")
    for method in METHODS:
        solution = treecvrp.solve(instance, method=method.name, unsplittable=method.unsplittable)
        assert solution.cost == treecvrp.check(instance, solution).cost == 240
    assert replay(instance, certificate_lines(treecvrp.solve(instance, record=True))).cost == 240
    assert treecvrp.bound(instance).optimum_at_least == 240


@pytest.mark.parametrize("name", ["parent", "length", "demand"])
def test_is_valid_itself_refuses_a_dict(name):
    """Its keys would pass for the numbers."""
    assert spec.is_valid(SimpleNamespace(**FIELDS))
    assert not spec.is_valid(SimpleNamespace(**FIELDS | {name: dict(enumerate(FIELDS[name]))}))


def test_the_search_for_prices_cannot_change_the_instance(monkeypatch):
    def meddling(instance):
        vars(instance)["length"] = tuple(2 * w for w in instance.length)
        return [0] * len(instance.ids)

    monkeypatch.setattr("treecvrp.bounds.result.best_prices", meddling)
    assert treecvrp.bound(Instance(**FIELDS)).value == 246


def test_ids_may_be_the_keys_or_the_values_of_a_dict():
    names = {"depot": "d", "farm": "f"}
    for ids in (names.keys(), names.values()):
        assert Instance(ids, (-1, 0), (0, 5), (0, 3), 10).ids == tuple(ids)

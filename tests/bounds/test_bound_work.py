"""A bound's certificate is refused before the work starts, if that would be too much."""

import json
from operator import add

import pytest
from crowded import crowded

import treecvrp
from treecvrp.bounds import Bound, lp
from treecvrp.notation import parse
from treecvrp_spec import bound_work, configuration
from treecvrp_spec.bound_work import need_modest_work, steps_of
from treecvrp_spec.configuration import Cut, Piece, piece_bound
from treecvrp_spec.instance import subtree_sums
from treecvrp_spec.replay.text import Rejected


def stars(hubs, leaves, length=1):
    """Each leaf wants a full load, so each fork joins two full tables. A star is a piece."""
    instance = parse(",".join([f"({length}:[{f'({length}:1),' * leaves}])"] * hubs), 1)
    size = leaves + 1
    return instance, [range(1 + hub * size, 1 + (hub + 1) * size) for hub in range(hubs)]


@pytest.mark.parametrize(
    ("hubs", "leaves", "units", "scale", "multiplier"),
    [
        (1, 600, 1000, 1, 0),
        (20, 30, 1000, 1, 0),
        (1, 100, 1000, 10**400, 0),
        (1, 100, 480, 1, -(10**4000)),
    ],
    ids=["many forks", "many pieces", "a long scale", "a long multiplier"],
)
def test_too_much_work_is_refused_before_any_is_done(
    monkeypatch, hubs, leaves, units, scale, multiplier
):
    monkeypatch.delattr(configuration, "piece_bound")
    instance, branches = stars(hubs, leaves)
    pieces = [Piece(e, units, scale, {}, [Cut(e[1], False, 1, multiplier)]) for e in branches]
    text = json.dumps(Bound(instance, 0, [], pieces).certificate())
    with pytest.raises(Rejected, match=r"would take [\d,]+ steps, over the limit of [\d,]+ "):
        Bound.from_certificate(instance, text)


@pytest.mark.parametrize("length", [1, 10**399])
def test_the_most_that_bound_could_write_is_under_half_the_limit(monkeypatch, length):
    monkeypatch.setattr(bound_work, "STEPS_FOR_ANY", 0)
    units = max(2 * units for _, units in (*lp._PASSES, *lp._COMPACT_PASSES))
    instance, (edges,) = stars(1, 160, length)
    cuts = [Cut(v, False, t, 10**30 * length) for v in edges for t in range(1, units + 1)]
    piece = Piece(edges, units, 10**12, {}, cuts)
    need_modest_work(instance, [piece])
    allowed = bound_work.STEPS_FOR_AN_EDGE * len(edges) + bound_work.STEPS_FOR_A_CUT * len(cuts)
    assert 2 * steps_of(instance, subtree_sums(instance, instance.demand), piece) < allowed


def test_the_count_is_never_below_the_additions_made(monkeypatch):
    made, counted = [], 0
    monkeypatch.setattr(configuration, "add", lambda x, y: made.append(None) or add(x, y))
    for seed in range(60):
        instance = crowded(seed, 5, 14)
        below = subtree_sums(instance, instance.demand)
        for found in treecvrp.bound(instance, "lp").pieces:
            made.clear()
            piece = found._replace(units=200, cuts=[])
            piece_bound(instance, below, piece)
            assert len(made) <= steps_of(instance, below, piece) <= 2 * len(made)
            counted += 1
    assert counted

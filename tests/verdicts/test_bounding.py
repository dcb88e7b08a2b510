"""The checker of a bound's certificate, against the naive reading."""

import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import naive
import naive_bound
import pytest

import treecvrp
from treecvrp import Instance
from treecvrp.bounds.result import Bound, gap_details
from treecvrp_spec import bound_work
from treecvrp_spec.configuration import Piece, piece_bound
from treecvrp_spec.replay.text import Rejected


def read(tree, document):
    instance = Instance.from_rows(tree.rows(), tree.capacity)
    return Bound.from_certificate(instance, naive.json_text(document))


def reason_for(tree, document):
    with pytest.raises(Rejected) as caught:
        read(tree, document)
    return str(caught.value)


def samples(rng):
    for _ in range(40):
        tree = naive.random_tree(rng, 2, 7)
        yield tree, naive_bound.random_certificate(tree, rng)


def stars():
    """A price that rises on the hub's edge and falls on the leaves' can beat LB."""
    for capacity in (5, 6):
        for demand in range(1, 2 * capacity):
            leaves = [(v, "hub", "1e-9", demand) for v in "abc"]
            tree = naive.tree_of([("d", None, 0, 0), ("hub", "d", "1e-9", 0), *leaves], capacity)
            yield tree, naive_bound.certificate(tree, {"hub": 1}, [])


SAMPLES = [*(list(samples(Random(seed))) for seed in range(3)), list(stars())]


@pytest.mark.parametrize("cases", SAMPLES)
def test_exactly_the_naive_value_is_accepted(cases):
    for number, (tree, document) in enumerate(cases):
        if (value := document["optimum_at_least"]) < 0:
            assert "no bound" in reason_for(tree, document | {"optimum_at_least": 0})
            continue
        bound, lb = read(tree, document), tree.lower_bound()
        assert bound.certificate() == document
        source = "the configuration LP's multipliers" if document["pieces"] else "heavy vehicles"
        rests_on = f"{'LB' if value == lb else source}, checked by treecvrp"
        facts = {"lower_bound": lb, "optimum_at_least": value, "rests_on": rests_on}
        assert bound.to_dict() == facts
        assert repr(bound) == f"<Bound: OPT >= {naive.text(value)}, LB {naive.text(lb)}>"
        error = [tree.length_unit, naive.HAIR, -tree.length_unit, -naive.HAIR][number % 4]
        reason = reason_for(tree, document | {"optimum_at_least": abs(value + error)})
        assert reason == f'"optimum_at_least" is wrong: it is {naive.text(value)}'


def test_our_own_bound_passes_the_naive_reading_and_no_solution_costs_less():
    rng = Random(0)
    for tree, _ in SAMPLES[0][:15]:
        bound = treecvrp.bound(Instance.from_rows(tree.rows(), tree.capacity))
        value = naive_bound.value_of(tree, bound.certificate())
        cost = naive.cost_of(tree, naive.random_tours(tree, rng))
        assert tree.lower_bound() <= bound.optimum_at_least == value <= cost


def test_a_proposed_price_is_made_whole_before_it_counts(monkeypatch):
    monkeypatch.setattr("treecvrp.bounds.result.best_prices", lambda _: [0, 0.5, 0, 0, 0])
    bound = treecvrp.bound(Instance.from_rows(ROWS, STAR.capacity))
    assert (bound.optimum_at_least, bound.certificate()["prices"]) == (STAR.lower_bound(), {})


ROWS = [("d", None, 0, 0), ("hub", "d", "0.1", 0), *((v, "hub", "0.1", "0.06") for v in "abc")]
STAR = naive.tree_of(ROWS, "0.1")
CUT = {"node": "a", "own": True, "divisor": 2, "multiplier": 0}
PIECE = {"edges": ["hub", "a"], "units": 5, "scale": 2, "traffic": {"a": 2}, "cuts": [CUT]}
GOOD = naive_bound.certificate(STAR, {}, [PIECE])


def test_each_condition_on_a_certificate_is_enforced_at_its_boundary():
    def piece(**changes):
        return {"pieces": [PIECE | changes]}

    def cut(**changes):
        return piece(cuts=[CUT | changes])

    for allowed in (piece(units=1), piece(units=1000, edges=["a"]), cut(divisor=1, multiplier=-1)):
        document = naive_bound.certificate(STAR, {}, allowed["pieces"])
        assert read(STAR, document).optimum_at_least == document["optimum_at_least"]
    for changes, reason in [
        *(({"format": f"treecvrp-bound/{n}"}, "the format is not") for n in (0, 2)),
        *(({"instance_sha256": x}, "the certificate is for another") for x in "0g"),
        ({"prices": {"x": 1}}, 'the vertex "x" is unknown'),
        ({"prices": {"a": True}}, '"a" must be a whole number'),
        ({"prices": {"a": Fraction(1, 2)}}, '"a" must be a whole number'),
        ({"prices": []}, '"prices" must be an object'),
        ({"pieces": [1]}, '"edges" must be a list'),
        ({"pieces": [PIECE, PIECE | {"edges": ["a"]}]}, "an edge is listed twice"),
        (piece(edges=["a", "a"]), "an edge is listed twice"),
        (piece(edges=[]), "the edges must be distinct edges"),
        (piece(edges=["d", "hub", "a"]), "the edges must be distinct edges"),
        (piece(edges=["a", "b"]), "the edges must hang from one top edge"),
        (piece(edges=[1]), "a vertex must be named by a string"),
        *((piece(units=units), "the units must be from 1 to 1000") for units in (0, 1001)),
        (piece(scale=0), "the scale must be positive"),
        *((piece(traffic={"a": x}), "a traffic multiplier must be within") for x in (-1, 3)),
        (cut(node="b"), "a cut is outside its piece"),
        (cut(node=1), '"node" must be a string'),
        (cut(own=1), '"own" must be true or false'),
        (cut(divisor=0), "a divisor must be positive"),
        (cut(multiplier=-1), "only divisor 1 takes a negative multiplier"),
    ]:
        assert reason_for(STAR, GOOD | changes).startswith(reason)


def test_a_piece_on_its_own_may_not_repeat_an_edge():
    instance = Instance.from_rows(ROWS, STAR.capacity)
    with pytest.raises(Rejected, match="must be distinct"):
        piece_bound(instance, [18, 18, 6, 6, 6], Piece([1, 2, 2], 5, 1, {}, []))


def naive_steps(tree, piece):
    """Each table is listed, and so is each pair of loads at a fork."""
    edges, units = piece["edges"], piece["units"]
    below = {v: int(tree.below(v) / tree.capacity * units) for v in edges}
    steps = len(piece["cuts"]) * len(range(units + 1))
    for v in edges:
        children = [u for u in tree.children(v) if u in edges]
        held = below[v] - sum(below[u] for u in children)
        steps += len(range(units + 1)[: below[v] + 1])
        for u in children[::-1]:
            pairs = [(a, b) for a in range(units + 1) for b in range(units + 1)]
            possible = sum(a <= held and b <= below[u] for a, b in pairs)
            steps += min(possible, sum(a + b <= units for a, b in pairs))
            held += below[u]
    return steps


def test_the_work_is_counted_and_limited_as_documented(monkeypatch):
    cases = [case for case in SAMPLES[0] if case[1]["pieces"] and case[1]["optimum_at_least"] >= 0]
    assert len(cases) > 10
    for tree, document in cases:
        pieces = document["pieces"]
        steps = sum(naive_steps(tree, piece) for piece in pieces)
        allowed = sum(250_000 * len(piece["edges"]) + 1000 * len(piece["cuts"]) for piece in pieces)
        monkeypatch.setattr(bound_work, "STEPS_FOR_ANY", steps - allowed)
        assert read(tree, document).optimum_at_least == document["optimum_at_least"]
        monkeypatch.setattr(bound_work, "STEPS_FOR_ANY", steps - allowed - 1)
        assert f"take {steps} steps, over the limit of {steps - 1} " in reason_for(tree, document)


@pytest.mark.parametrize("length", [0, 1, 8])
def test_long_numbers_count_once_more_for_every_512_bits(monkeypatch, length):
    monkeypatch.setattr(bound_work, "STEPS_FOR_ANY", -(10**9))
    tree = naive.tree_of([("d", None, 0, 0), ("hub", "d", 0, 0), ("a", "hub", length, 1)], 1)
    for size, times in [(2**511 - 1, 1), (2**511, 2), (2**1023, 3)]:
        cut = CUT | {"multiplier": -size * max(1, length)}
        for piece in (PIECE | {"scale": size}, PIECE | {"cuts": [cut]}):
            document = GOOD | {"instance_sha256": tree.sha256(), "pieces": [piece]}
            steps = re.search(r"take (\d+) steps", reason_for(tree, document))[1]
            assert int(steps) == times * naive_steps(tree, piece)


def test_what_a_bound_reports_besides_its_value():
    bound = read(STAR, GOOD)
    noted = replace(bound, instance=replace(bound.instance, notes=("n",)), stopped_by="time")
    assert noted.to_dict() == bound.to_dict() | {"stopped_by": "time", "notes": ["n"]}
    for cost in (11, 12, 13):
        assert gap_details(bound.instance, cost, 12, "r") == {
            "optimal": cost == 12,
            "optimum_at_least": Fraction(12, 10),
            "gap": Fraction(cost - 12, 10),
            "rests_on": "r",
        }

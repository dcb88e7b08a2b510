"""`replay`, against the naive reading of its rules."""

import json
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement, product
from random import Random

import naive
import naive_run
import pytest

import treecvrp
import treecvrp_spec.replay as steps_alone
from treecvrp import InputError, Instance
from treecvrp.oracle.certificate import certificate_lines, replay
from treecvrp_spec.replay.state import Vertex, traffic_of_children
from treecvrp_spec.replay.text import Rejected, fingerprint, need, number_in, shown


def instance_of(tree):
    return Instance.from_rows(tree.rows(), tree.capacity)


def lines_of(tree, records):
    return [naive.json_text(record) for record in [naive_run.header(tree), *records]]


class Case:
    """Steps, and the naive verdict on the last. It is found once, when the tests are collected."""

    def __init__(self, tree, steps, working=None, cost=0):
        self.tree, self.lines, self.rule = tree, lines_of(tree, steps), steps[-1]["rule"]
        self.cost, self.phrases, self.lower_bound = cost, (), tree.lower_bound()
        self.instance, self.unit = instance_of(tree), tree.length_unit
        try:
            self.cost += naive_run.after(working or tree, steps[-1])[1]
        except naive_run.Refused as refusal:
            self.phrases = refusal.args

    def compare(self):
        """Of the steps alone: `judge` would hide a fault of theirs by refusing the routes."""
        outcome, last = steps_alone.replay(self.instance, self.lines, True), len(self.lines)
        assert (outcome.cost * self.unit, outcome.lower_bound * self.unit) == (
            self.cost,
            self.lower_bound,
        )
        if self.phrases:
            assert (outcome.line, outcome.steps) == (last, last - 2)
            assert outcome.fault.startswith(f"line {last}, step {last - 1} ({self.rule}): ")
            assert any(phrase in outcome.fault for phrase in self.phrases), self.phrases
        else:
            assert (outcome.fault, outcome.line, outcome.steps) == (None, None, last - 1)


def one_step(branch, rule, operands, capacity=4, depth=1):
    """On leaves a, b, ... given as (length, demand), under a hub at this depth."""
    rows = [("d", None, 0, 0), ("hub", "d", depth, 0)]
    rows += [(v, "hub", *leaf) for v, leaf in zip("abcd", branch, strict=False)]
    tree = naive.tree_of(rows, capacity)
    return Case(tree, [naive_run.step_of(tree, rule, operands, Random(0)) | {"new": 0}])


def with_tours(tree, rule, operands, tours):
    return Case(tree, [{"rule": rule, "operands": operands, "tours": naive.written(tours)}])


def leaf_cases():
    """Every small set of demands, so that each threshold is met from both sides."""
    for rule, size in naive_run.OPERANDS.items():
        for demands in combinations_with_replacement(range(6), size) if size < 3 else ():
            for order in sorted({demands, demands[::-1]}):
                yield one_step([(1, d) for d in order], rule, list("ab"[:size]))
    for demands in product((0, 1, 4, 5), (3, 4), (2, 3, 4, 5)):
        yield one_step([(1, d) for d in demands], "group", list("abc"), capacity=5)
        yield one_step([(1, d) for d in demands], "group", list("abc"), capacity=4)
        for rule, depth in product(("three_leaves_near", "three_leaves_far"), (3, 4)):
            yield one_step([(1, d) for d in demands], rule, list("abc"), 5, depth)
    for rule, demands in product(("splice", "unzip", "condense"), product((0, 1, 3, 4), repeat=2)):
        yield one_step([(1, d) for d in demands], rule, ["hub"])


def ratio_cases():
    """Tours that cost just under, exactly, and just over 4/3 of the drop in LB."""
    for main, detour in product((2, 3, 5), (0, 1, 2)):
        rows = [("d", None, 0, 0), ("a", "d", main - detour, 1), ("b", "a", detour, 2)]
        stops = [("b", 1), ("a", 1), ("b", 1)]
        yield with_tours(naive.tree_of(rows, 3), "root_branch", ["a"], [(1, stops)])
    for loads in (2, 3):
        tree = naive.tree_of([("d", None, 0, 0), ("a", "d", "0.5", 2 * loads)], 2)
        yield with_tours(tree, "peel", ["a"], [(loads - 1, [("a", 2)]), (2, [("a", 1)])])
    rows = [("d", None, 0, 0), ("hub", "d", 1, 0), *((v, "hub", 0, 3) for v in "abc")]
    for first, second in [(2, 2), (3, 1), (3, Fraction(1, 2))]:
        tours = [(1, [("a", first), ("b", second)])]
        yield with_tours(naive.tree_of(rows, 4), "three_leaves_far", list("abc"), tours)


def level_cases():
    """An upper level over a lowest one, with Q = 10."""
    low = [(5, 5, 6), (5, 6, 6), (6, 7, 7), (7, 7, 7), (6, 6, 6)]
    high = [(2, 9), (3, 9), (1, 9), (5, 6), (6, 6), (6, 7), (7, 8), (8, 8), (4, 9)]
    shapes = [(a, b, 1, 0) for a, b in product(low, high)]
    shapes += [(low[4], (6, 6), stem, own) for stem, own in [(2, 0), (3, 0), (1, 1)]]
    shapes += [((9, 6, 5), (4, 7), 1, 0), ((5, 6, 6), (3, 8), 1, 0), ((5, 6, 6), (4, 9), 1, 0)]
    for lower, upper, stem, own in shapes:
        rows = [("d", None, 0, 0), ("up", "d", 2, own), ("low", "up", 1, 0)]
        rows += [(v, "low", 1, d) for v, d in zip("xyz", lower, strict=True)]
        rows += [("a", "up", 3, upper[0]), ("b", "up", stem, upper[1])]
        tree = naive.tree_of(rows, 10)
        for rule, operands in [("root_chain", ["up"]), ("short_chain", ["a", "b"])]:
            yield Case(tree, [naive_run.step_of(tree, rule, operands, Random(0))])


def top_level_cases():
    """Every small level, over any branch: `short_chain` does not look further down."""
    for q in (4, 5):
        pairs = combinations_with_replacement(range(1, q), 2)
        for (a, b), held in product(pairs, range(q + 1, 2 * q + 1)):
            rows = [("d", None, 0, 0), ("up", "d", 1, 0), ("a", "up", 1, a), ("b", "up", 1, b)]
            tree = naive.tree_of([*rows, ("low", "up", 1, 0), ("x", "low", 1, held)], q)
            yield with_tours(tree, "short_chain", ["a", "b"], [(1, [("a", a)]), (1, [("b", b)])])
    for rows in ([("x", "a", 1, 1), ("y", "b", 1, 1)], []):
        rows += [("d", None, 0, 0), ("up", "d", 1, 0), *((v, "up", 1, 3) for v in "abc")]
        tree = naive.tree_of(rows, 4)
        tours = [(1, [(v, 3)]) for v in "abc"]
        yield with_tours(tree, "root_chain", ["up"], tours)
        yield with_tours(tree, "three_leaves_near", list("abc"), tours[1:])


def walk_cases(rng):
    """One vehicle in any order, after any splices. Its cost is in the verdict either way."""
    for _ in range(12):
        tree = naive.random_tree(rng, 9, 11)
        rows = [("depot", None, 0, 0)]
        rows += [(v, u or "depot", w, int(not tree.children(v))) for v, u, w, _ in tree.rows()]
        working = tree = naive.tree_of(rows, 20)
        steps = []
        for v in rng.sample(list(tree.parent), len(tree.parent)):
            if v != "depot" and len(working.children(v)) == 1 and rng.random() < 0.7:
                steps.append({"rule": "splice", "operands": [v]})
                working, _ = naive_run.after(working, steps[-1])
        step = {"rule": "root_branch", "operands": working.children("depot")}
        tours = naive.written(naive.random_tours(working, rng))
        yield Case(tree, [*steps, step | {"tours": tours}], working)


def thinned(cases, most):
    """At most so many for each rule and verdict, so that the rare verdicts set the time."""
    kept = {}
    for case in cases:
        kind = (case.rule, re.sub(r"[\d.]+", "", str(case.phrases)))
        kept.setdefault(kind, []).append(case)
    return [case for alike in kept.values() for case in alike[:most]]


def chain_cases(rng):
    for _ in range(25):
        tree = naive_run.chain_tree(rng, flaw=0.1)
        for rule, operands in naive_run.random_steps(tree, rng):
            if "chain" in rule and rng.random() < (0.3 if rule == "root_chain" else 0.6):
                yield Case(tree, [naive_run.step_of(tree, rule, operands, rng)])


def runs(rng, count):
    found = []
    while len(found) < count:
        tree = naive_run.chain_tree(rng, 0) if len(found) % 6 == 5 else naive.random_tree(rng, 3)
        if len(tree.parent) < 13 and (run := naive_run.random_run(tree, rng)) and run[0]:
            found.append((tree, *run))
    return found


RUNS = runs(Random(0), 18)


def midway_cases(rng):
    """Other steps, and spoiled copies of the run's own, after a part of a random run."""
    for tree, steps, _ in RUNS:
        working, cost = tree, 0
        for i, step in enumerate(steps):
            others = rng.sample(list(naive_run.random_steps(working, rng)), 2)
            tries = [naive_run.step_of(working, *other, rng) for other in others]
            tries += [step | {"cost": step.get("cost", 0) + tree.length_unit}]
            if "tours" in step:
                spoiled = naive.spoiled(working, naive.tours_in(step), rng)
                bare = {"rule": step["rule"], "operands": step["operands"]}
                tries += [bare | {"tours": naive.written(tours)} for tours in spoiled]
            for other in rng.sample(tries, min(6, len(tries))):
                yield Case(tree, [*steps[:i], other], working, cost)
            working, paid = naive_run.after(working, step)
            cost += paid


def overload_cases():
    """Lengths of zero, so that nothing but the load is wrong."""
    for capacity, excess in product((1, Fraction(5, 2)), (0, naive.HAIR, Fraction(1, 10), 1)):
        tree = naive.tree_of([("d", None, 0, 0), ("a", "d", 0, 3 * capacity)], capacity)
        half = capacity - excess / 2
        tours = [(1, [("a", capacity + excess)]), (2, [("a", half / 2), ("a", half / 2)])]
        yield with_tours(tree, "peel", ["a"], tours)


CASES = {
    "loads": list(overload_cases()),
    "ratios": list(ratio_cases()),
    "leaves": list(leaf_cases()),
    "levels": list(level_cases()),
    "top levels": list(top_level_cases()),
    "walks": list(walk_cases(Random(0))),
    "chains": thinned(chain_cases(Random(0)), 3),
    "midway": thinned(midway_cases(Random(0)), 2),
}


@pytest.mark.parametrize("name", CASES)
def test_a_step_is_accepted_exactly_if_the_rules_allow_it(name):
    for case in CASES[name]:
        case.compare()
    assert {bool(case.phrases) for case in CASES[name]} == {True, False}


def test_the_cases_have_each_rule_both_accepted_and_refused():
    seen = {(case.rule, not case.phrases) for cases in CASES.values() for case in cases}
    assert seen == set(product(naive_run.OPERANDS, (True, False)))


def finished(tree, steps, cost):
    return lines_of(tree, [*steps, naive_run.closing(tree, steps, cost)])


@pytest.mark.parametrize("part", range(3))
def test_a_run_in_any_order_is_valid_and_its_routes_are_feasible(part):
    for tree, steps, cost in RUNS[part::3]:
        result, bound = replay(instance_of(tree), finished(tree, steps, cost)), tree.lower_bound()
        reason = f"every step holds, and cost {naive.text(cost)} <= 4/3 of LB {naive.text(bound)}"
        assert result and result.to_dict() == {
            "valid": True,
            "finished": True,
            "line": None,
            "explanation": None,
            "steps": len(steps),
            "cost": cost,
            "lower_bound": bound,
            "message": reason,
            "reason": reason,
        }
        tours = naive.tours_in(document := result.solution.to_dict())
        assert not naive.faults_of(tree, tours) and naive_run.is_of_run(tree, steps, tours)
        assert document["cost"] == naive.cost_of(tree, tours) <= cost
        assert (document["method"], document["guarantee"]) == ("replay", "cost <= 4/3 of LB")


@pytest.mark.parametrize("schedule", ["sweep", "paper"])
def test_our_certificates_pass_the_naive_reading(schedule):
    rng = Random(schedule)
    for tree in [*(naive.random_tree(rng) for _ in range(5)), naive_run.chain_tree(rng, 0)]:
        solution = treecvrp.solve(instance_of(tree), schedule, False, record=True)
        text = "".join(certificate_lines(solution))
        records = [json.loads(line, parse_float=Fraction) for line in text.splitlines()]
        assert solution.cost <= naive_run.cost_of_run(tree, records)
        assert all(("cost" in step) == ("tours" in step) for step in records[1:-1])
    with pytest.raises(InputError, match="record=True"):
        certificate_lines(treecvrp.solve(instance_of(tree), contracts=False))


@pytest.mark.parametrize("part", range(3))
def test_a_solution_is_the_runs_exactly_if_its_vehicles_pair_off(part):
    rng, seen = Random(part), set()
    for tree, steps, cost in [run for run in RUNS if len(run[1]) < 14][part::3]:
        instance, lines = instance_of(tree), finished(tree, steps, cost)
        own = naive.tours_in(replay(instance, lines).solution.to_dict())
        singles = [(1, stops) for count, stops in own[::-1] for _ in range(count)]
        spoiled = rng.sample(list(naive.spoiled(tree, own, rng)), 3)
        for tours in [singles, naive.random_tours(tree, rng), *spoiled]:
            document = naive.with_decimals({"tours": naive.written(tours)})
            result = replay(instance, lines, solution=document)
            right = not naive.faults_of(tree, tours) and naive.cost_of(tree, tours) <= cost
            right = right and naive_run.is_of_run(tree, steps, tours)
            assert (bool(result), result.solution is not None) == (right, right)
            assert ("is the run's" in result.reason, result.line) == (right, None)
            seen.add(right)
    assert seen == {True, False}


@pytest.mark.parametrize("collide", [False, True])
def test_vehicles_pair_off_by_what_they_bring_to_merged_pools(monkeypatch, collide):
    """Nothing has a length, so only the pairing can be wrong."""
    if collide:  # a digest only finds candidates
        monkeypatch.setattr("treecvrp.oracle.deliveries._digest", lambda loads: len(list(loads)))
    rng, seen = Random(0), set()
    leaves = [(v, "top", 0, d) for v, d in zip("abcde", (1, 1, 2, 2, 3), strict=True)]
    tree = naive.tree_of([("depot", None, 0, 0), ("top", "depot", 0, 0), *leaves], 9)

    def dealt(owners, hands):
        return [
            (1, [(v, 1) for v, hand in zip(owners, hands, strict=True) if hand == h])
            for h in range(4)
        ]

    for _ in range(20):
        clients, hands = list("abccddeee"), rng.sample([0, 0, 0, 1, 1, 2, 2, 3, 3], 9)
        steps, pools = [], clients
        for _ in range(3):
            kept, other = rng.sample(sorted(set(pools)), 2)
            steps.append({"rule": "unite", "operands": [kept, other]})
            pools = [kept if v == other else v for v in pools]
        tours = naive.written(dealt(pools, hands))
        steps.append({"rule": "root_branch", "operands": ["top"], "tours": tours})
        for given in (dealt(clients, hands), dealt(clients, rng.sample(hands, 9))):
            document = {"tours": naive.written([*given, (1, [("a", 0)])])}
            result = replay(instance_of(tree), finished(tree, steps, 0), solution=document)
            assert result.valid == naive_run.is_of_run(tree, steps, given)
            seen.add(result.valid)
    assert seen == {True, False}


ROWS = [("d", None, 0, 0), ("top", "d", "3e-9", 0), ("a", "top", "1e-9", "2e-8")]
TINY = naive.tree_of([*ROWS, ("b", "top", "1e-9", "1e-8")], "3e-8")
BIT = Fraction(1, 10**8)


def root_branch(*tours):
    return [{"rule": "root_branch", "operands": ["top"], "tours": naive.written(tours)}]


def test_a_solution_that_is_not_the_runs_is_told_why_in_the_users_units():
    steps = root_branch((1, [("a", 2 * BIT), ("b", BIT)]))
    lines, cost = finished(TINY, steps, BIT), "0.00000001"
    holds = f"every step holds, and cost {cost} <= 4/3 of LB {cost}; but the solution is not"
    for tours, why in [
        ([(1, [("a", BIT), ("b", BIT), ("a", BIT)])], f"costs 0.000000012, over the run's {cost}:"),
        (
            [(1, [("a", 2 * BIT)]), (1, [("b", BIT)])],
            f'brings 0.00000002 to "a", {cost} to "b", and',
        ),
    ]:
        document = naive.with_decimals({"tours": naive.written(tours)})
        result = replay(instance_of(TINY), lines, solution=document)
        assert not result and result.reason.startswith(holds) and why in result.reason
    assert f"at cost {cost};" in replay(instance_of(TINY), lines[:-1], partial=True).reason


def test_judge_refuses_routes_that_the_steps_let_pass(monkeypatch):
    monkeypatch.setattr("treecvrp_spec.replay.tours.need", lambda *_: None)
    monkeypatch.setattr("treecvrp_spec.replay.tours.walk_length", lambda _: 2)
    tree = replace(TINY, capacity=BIT)
    for stops, found in [
        ([("a", BIT)], "they cost 0.000000008, and LB is 0.000000024;"),
        ([("a", 2 * BIT)], "tour 1 carries 0.00000002"),
    ]:
        result = replay(instance_of(tree), lines_of(tree, root_branch((1, stops))), partial=True)
        assert (result.valid, result.line) == (False, 2)
        assert (result.cost, result.lower_bound) == (2 * tree.length_unit, tree.lower_bound())
        assert result.reason.startswith("line 2: the steps pass, but") and found in result.reason
    # Demand that is still unmet is no fault of an unfinished run, so it is not the one named.
    monkeypatch.setattr("treecvrp.oracle.certificate.routes_of", lambda *_: [(2, [(3, 1)])])
    reason = replay(instance_of(tree), lines_of(tree, []), partial=True).reason
    assert "'b' receives 0.00000002, more than" in reason


def test_the_message_is_the_reason_and_then_its_explanation():
    result = replay(instance_of(TINY), lines_of(TINY, [{"rule": "prune", "operands": ["a"]}]))
    assert result.reason == "line 2, step 1 (prune): the leaf has demand"
    assert result.message.startswith(f"{result.reason}. Numbers: ")
    assert result.to_dict()["explanation"] == result.explanation.to_dict()


PAIR = naive.tree_of([("d", None, 0, 0), ("a", "d", "1.5", "0.02"), ("b", "a", 0, 0)], "0.01")
PEEL = {"rule": "peel", "operands": ["a"], "tours": naive.written([(2, [("a", PAIR.capacity)])])}
HEADER, PRUNE, TOURS, END = finished(PAIR, [{"rule": "prune", "operands": ["b"]}, PEEL], 6)


def test_a_rejection_names_its_line_and_its_reason():
    instance, start = instance_of(PAIR), [HEADER, PRUNE, TOURS]
    table = [
        ([], "line 1: the certificate is truncated: it has no header"),
        ([*start, ""], "line 5: the certificate is truncated: it has no closing line"),
        ([*start, END, END], "line 5: there is more after the closing line"),
        ([HEADER.replace("/1", "/2")], "line 1: the format is not"),
        ([HEADER.replace(PAIR.sha256(), "0")], "line 1: the certificate is for another"),
        ([HEADER.replace(PAIR.sha256(), "g")], "line 1: the certificate is for another"),
        ([HEADER.replace("/1", "/0")], "line 1: the format is not"),
        ([HEADER, " ", END], 'line 3: the run ends with demand at "a"'),
        ([HEADER, "{"], "line 2: the line is not JSON"),
        ([HEADER, "[]"], "line 2: the line is not a JSON object"),
        ([HEADER, '{"a": 1, "a": 1}'], 'line 2: the key "a" is repeated'),
        ([HEADER, '{"rule": []}'], "line 2: the rule is missing or unknown"),
        ([HEADER, '{"rule": "x"}'], "line 2: the rule is missing or unknown"),
    ]
    for old, new, reason in [
        ('["b"]', '"b"', '"operands" must be a list'),
        ('"b"', "true", "a vertex must be named"),
        ('"b"', "1.5", "a vertex must be named"),
        ("]", '], "tours": []', "this rule takes no tours"),
    ]:
        table.append(([HEADER, PRUNE.replace(old, new)], f"line 2, step 1 (prune): {reason}"))
    for tours, reason in [("[1]", '"deliveries" must'), ('[{"deliveries": [1]}]', '"amount" must')]:
        line = TOURS[: TOURS.index("[{")] + tours + "}"
        table.append(([HEADER, PRUNE, line], f"line 3, step 2 (peel): tour 1: {reason}"))
    for (key, truth), error in product(
        {"steps": 2, "cost": 6, "lower_bound": 6}.items(), (1, -1, naive.HAIR, -naive.HAIR)
    ):
        line = END.replace(f'"{key}": {truth}', f'"{key}": {naive.text(truth + error)}')
        table.append(([*start, line], f'line 4: "{key}" is wrong: it is {truth}'))
    for lines, reason in table:
        result = replay(instance, lines)
        assert result.reason.startswith(reason) and result.message.startswith(result.reason)
        assert (result.valid, result.finished, result.solution) == (False, False, None)
        assert result.line == int(re.match(r"line (\d+)", reason)[1])


def test_an_unfinished_run_is_never_called_finished():
    instance, lines = instance_of(PAIR), [HEADER, "", PRUNE, TOURS, END, "\n"]
    for kept in range(len(lines) + 1):
        result = replay(instance, iter(lines[:kept]), partial=True)
        assert (result.valid, result.finished) == (kept > 0, kept > 4)
        assert (
            (result.solution is not None) == result.finished == bool(replay(instance, lines[:kept]))
        )
        assert (result.cost, result.lower_bound) == (6 * (kept > 3), 6)
    assert "so far holds, at cost 0;" in replay(instance, lines[:3], partial=True).reason
    assert "so far holds, at cost 6;" in replay(instance, lines[:4], partial=True).reason
    assert steps_alone.replay(instance, lines[:4]).fault
    result = replay(instance, [HEADER.replace("{", '{"rule": "end", ')], partial=True)
    assert (result.valid, result.finished) == (True, False)


def test_whole_amounts_stay_whole_on_a_tour_of_few_stops():
    rows = [("d", None, 0, 0), ("top", "d", 0, 0), *((f"v{i}", "top", 0, 1) for i in range(40))]
    tree = naive.tree_of(rows, 40)
    steps = [{"rule": "condense", "operands": ["top"]}, *root_branch((40, [("top", 1)]))]
    routes = replay(instance_of(tree), finished(tree, steps, 0)).solution.routes
    assert {type(amount) for _, stops in routes for _, amount in stops} == {int}


def test_a_count_is_whole_and_is_one_if_left_out():
    instance, twice = instance_of(PAIR), TOURS[TOURS.index("[{") + 1 : -2]
    once = twice.replace('"count": 2, ', "")
    for tours in (twice.replace("2", "2.0"), f"{once}, {once}"):
        assert replay(instance, [HEADER, PRUNE, TOURS.replace(twice, tours), END])
    halves = f"{twice.replace('2', '1.5')}, {twice.replace('2', '0.5')}"
    reason = replay(instance, [HEADER, PRUNE, TOURS.replace(twice, halves), END]).reason
    assert reason == "line 3, step 2 (peel): tour 1: the count is not a whole number from 1 up"


def test_a_run_may_cost_exactly_four_thirds_and_no_more(monkeypatch):
    """The closing line is a second guard, so the steps' own test of the ratio is switched off."""
    monkeypatch.setattr("treecvrp_spec.replay.tours.need", lambda *_: None)
    for detour, bound in [(1, 3), (3, 9), (2, 5), (3, 8), (4, 11)]:
        rows = [("d", None, 0, 0), ("a", "d", bound - detour, 1), ("b", "a", detour, 2)]
        tours = naive.written([(1, [("b", 1), ("a", 1), ("b", 1)])])
        steps = [{"rule": "root_branch", "operands": ["a"], "tours": tours}]
        tree = naive.tree_of(rows, 3)
        reason = replay(instance_of(tree), finished(tree, steps, 2 * (bound + detour))).reason
        over = "line 3: the run costs more than 4/3 of LB"
        assert reason.startswith("every step holds" if 3 * detour <= bound else over)


def test_lb_may_neither_rise_nor_fall_even_if_a_precondition_is_missed(monkeypatch):
    monkeypatch.setattr(
        "treecvrp_spec.replay.operations.need",
        lambda holds, reason: need(holds or "LB" not in reason, reason),
    )
    for rule, operands in [("prune", ["a"]), ("slide", ["a", "b"])]:
        case = one_step([(1, 3), (1, 3)], rule, operands)
        assert steps_alone.replay(case.instance, case.lines).fault.endswith("the step changes LB")


def test_the_working_trees_sums_survive_any_links_and_cuts():
    rng = Random(0)
    for _ in range(10):
        forest = naive.tree_of([(v, None, rng.randrange(9), rng.randrange(9)) for v in range(6)], 4)
        nodes = [Vertex(v, forest.length[v], forest.demand[v], capacity=4) for v in range(6)]
        for _ in range(25):
            u, v, seen = rng.choices(range(6), k=3)
            if rng.random() < 0.3:
                nodes[v].cut()
                forest.parent[v] = None
            elif forest.parent[v] is None and v not in forest.path(u):
                nodes[v].link(nodes[u])
                forest.parent[v] = u
            if rng.random() < 0.5:  # to look is to repair, so not every time
                fleet = sum(map(forest.traffic, forest.children(seen)))
                assert traffic_of_children(nodes[seen]) == fleet
                assert nodes[seen].own + nodes[seen].below == forest.below(seen)
                assert nodes[seen].depth == forest.depth(seen)


def test_any_id_has_a_hash():
    hashes = {fingerprint(Instance([v], [-1], [0], [0], 1)) for v in ("\ud800", "\ud801", "?")}
    assert len(hashes) == 3


def test_the_limit_on_digits():
    top = 10**2000
    for number in (0, top - 1, Decimal("0.0"), Decimal("9e1999"), Decimal("1e-1999")):
        assert number_in({"x": number}, "x", 1) == Fraction(number) * 10
    assert number_in({"x": Decimal("1." + "0" * 3998)}, "x", 0) == 1
    too_long = [top, Decimal("1e2000"), Decimal("1e-2000"), Decimal("1." + "0" * 3999)]
    for number in (-1, Decimal("-0.1"), True, "1", None, *too_long):
        with pytest.raises(Rejected, match="digits"):
            number_in({"x": number}, "x", 0)
    assert [shown("x" * n) for n in (58, 59)] == [f'"{"x" * 58}"', f'"{"x" * 56}...']

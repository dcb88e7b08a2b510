import json
import re
import runpy
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import treecvrp
from treecvrp import Instance, Solution
from treecvrp.contracts import postconditions, preconditions
from treecvrp.notation import parse
from treecvrp.reports import explanation
from treecvrp.reports.drawing import draw
from treecvrp.reports.explanation import explain
from treecvrp.reports.page import html
from treecvrp.reports.picture import Words
from treecvrp.reports.rules import NUMBERS, PLACES, checks
from treecvrp.reports.svg import svg
from treecvrp.steps import STEPS, Step
from treecvrp.testing.strategies import instances
from treecvrp_spec.tree import Leaf

HOSTILE = [
    "<script>x=1</script>",
    '"><img src=x>',
    "</svg><b>{{7*7}}",
    "a\\",
    '"]; 0 -> 1 [x="\\N',
    "&lt;&#0;]]><!--",
    "\x1b[2J\x00\n",
    "\ufffe\u202e",
    "[bold]倉庫",
]
SHOWN = [*HOSTILE[:6], r"\x1b[2J\x00\n", r"\ufffe\u202e", HOSTILE[8]]


def star(names, demand=7):
    rows = [(name, names[0], i, demand) for i, name in enumerate(names[1:], 1)]
    return Instance.from_rows([(names[0], None, 0, 0), *rows], 10)


def texts(image):
    return [e.text for e in ElementTree.fromstring(image).iter("{http://www.w3.org/2000/svg}text")]


def drawn_bound(picture):
    return sum(2 * int(v.length) * v.traffic for v in picture.vertices[1:])


@pytest.fixture
def village(root):
    return root / "examples" / "village.csv"


def assert_accounted_for(run):
    instance = run.solution.instance
    bound, tours = run.solution.verdict.lower_bound, []
    assert sum(entry.fall for entry in run.ledger) == bound
    assert sum(entry.cost for entry in run.ledger) >= run.solution.verdict.cost
    for frame in run.frames():
        cost, fall, _, fallen = frame.entry
        assert 3 * cost <= 4 * fall and (frame.tours or fall == 0)
        assert frame.checks and all(check.holds for check in frame.checks)
        assert texts(svg(frame.before, frame.after))[0] == "Before"
        if len(instance.ids) <= 20:  # the whole tree is drawn, so LB can be read off the picture
            assert drawn_bound(frame.before) == bound - fallen + fall
            assert drawn_bound(frame.after) == bound - fallen
        delivered = {number for v in frame.before.vertices for number, _ in v.deliveries}
        assert delivered == {number for number, _ in frame.tours}
        tours += [route for _, route in frame.tours]
    assert tours == list(run.solution.routes)


@settings(max_examples=80)
@given(instances(), st.sampled_from(["sweep", "paper"]))
def test_the_steps_account_for_the_whole_run(instance, schedule):
    assert_accounted_for(explain(instance, schedule))


def test_every_rule_is_shown(village):
    chain = "(1:[(1:6),(1:6),(1:6)])"
    trees = [
        "(9:[(0:9),(8:6),(0:8),(0:9),(0:8),(1:0)])",
        f"(5:[{chain},{chain}]),(1:[(1:[(1:2),(1:2)])])",
        "(1:[(1:[(1:6),(1:6),(1:6)]),(5:6),(5:6)])",
        "(1:[(5:9),(5:9),(5:9)])",
    ]
    given_trees = [treecvrp.read(village, 10), *(parse(tree, 10) for tree in trees)]
    runs = [explain(tree, schedule) for tree in given_trees for schedule in ("sweep", "paper")]
    for run in runs:
        assert_accounted_for(run)
    assert {step.rule for run in runs for step in run.steps} == set(STEPS) - {"cascade"}


def test_a_long_chain_is_folded_without_losing_a_tour():
    tree = "(1:[(0:55),(0:55),(0:55)])"
    for level in range(30):
        tree = f"(1:[{tree},(0:50),(0:{51 if level else 52})])"
    run = explain(parse(tree, 100))
    assert_accounted_for(run)
    *_, last = run.frames()
    assert len(last.tours) == 32 and len(last.before.vertices) <= 30


@given(instances())
def test_the_red_edges_make_up_the_excess(instance):
    solution = treecvrp.solve(instance)
    extra = draw(solution).extra
    assert min(extra) >= 0
    excess = sum(2 * w * more for w, more in zip(instance.length, extra, strict=True))
    assert excess == solution.verdict.cost - solution.verdict.lower_bound


def test_a_tour_that_doubles_back_counts_twice():
    instance = parse("(5:[(1:2),(1:2)]),(3:2)", 10)
    zigzag = [(1, ((2, 2), (4, 2), (3, 2)))]
    solution = Solution.checked(instance, zigzag, method="given", guarantee="none")
    assert draw(solution).extra == [0, 1, 0, 0, 0]


def test_every_rule_has_a_place_and_every_number_a_contract():
    contracts = [c for step in STEPS.values() for c in preconditions(step) + postconditions(step)]
    assert set(PLACES) == set(STEPS)
    assert set(NUMBERS) <= {contract.description for contract in contracts}


def test_a_wrong_step_is_shown_to_fail():
    left, right = Leaf(1, 2, 6, 1), Leaf(2, 3, 7, 2)
    step = Step("unite", (left, right, 10), Leaf(1, 5, 13, (left, right)))
    failed = [c.numbers for c in checks(step, Words(star(["r", "a", "b"]))) if not c.holds]
    assert failed == ["6 + 7 = 13, Q = 10", "LB of the branches: 10 before, 20 after"]


def test_numbers_are_in_the_users_units():
    instance = Instance.from_rows([("r", None, 0, 0), ("a", "r", "0.25", "1.5")], 2)
    text = explain(instance).text()
    assert "a (length 0.25, traffic 1, demand 1.5)" in text
    assert "3 * 0.5 = 1.5 <= 2 = 4 * 0.5" in text


def test_names_stay_text_in_svg_and_in_the_terminal():
    run = explain(star(HOSTILE))
    assert set(SHOWN) <= set(texts(run.drawing._repr_svg_()))
    text = run.text()
    assert all(name in text for name in SHOWN) and text.replace("\n", "").isprintable()


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_reads_names_as_text():
    source = draw(treecvrp.solve(star(HOSTILE))).dot().encode()
    image = subprocess.run(["dot", "-Tsvg"], input=source, capture_output=True, check=True).stdout
    assert set(SHOWN) <= set(texts(image))
    assert image.count(b'class="edge"') == len(HOSTILE) - 1


@pytest.mark.parametrize("schedule", ["sweep", "paper"])
def test_deep_and_wide_branches_are_folded(schedule):
    path = [(v, v - 1, 1, int(v == 1499)) for v in range(1, 1500)]
    fan = [("hub", 0, 1, 0), *((f"leaf{i}", "hub", 1, 1) for i in range(30))]
    run = explain(Instance.from_rows([(0, None, 0, 0), *path, *fan], 100), schedule)
    assert max(len(frame.before.vertices) for frame in run.frames()) <= 30
    assert "distance from the depot" in texts(run.drawing.svg())
    assert "leaf29" in texts(run.drawing.svg(labelled=True))


def test_a_long_run_keeps_its_costliest_steps(village, monkeypatch):
    monkeypatch.setattr(explanation, "MAX_STEPS", 2)
    run = explain(treecvrp.read(village, 10))
    first, costly = run.frames()
    assert (first.number, costly.rule, costly.entry.excess) == (1, "root_chain", 2)
    assert f"Showing 2 of {len(run.steps)} steps" in run.text()


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.html", "<!doctype"), ("a.SVG", "<svg"), ("a.dot", "digraph"), ("a.txt", "Cost 136")],
)
def test_the_suffix_chooses_the_form(cli, village, tmp_path, name, start):
    assert cli("explain", village, "--capacity", 10, "-o", tmp_path / name) == (0, "", "")
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_standard_output(cli, village):
    def out(*options):
        return cli("explain", village, "--capacity", 10, *options).out

    assert re.findall(r"^Step (\d+)", out("--steps", "2-3"), re.M) == ["2", "3"]
    assert "tour" in out("--as", "svg") and "tour" not in out("--as", "svg", "--unsolved")
    assert out("--as", "html") == out("--as", "html")
    document = json.loads(out("--json"))
    assert document["run"][-1]["fall_so_far"] == document["lower_bound"] == 134


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--as", "png"], "unknown form 'png'"),
        (["-o", "run.png"], "names no form"),
        (["--steps", "x"], "not a number or a range"),
        (["--steps", "99"], "there are no steps 99-99"),
        (["--steps", "3-2"], "there are no steps 3-2"),
        (["--steps", "1", "--as", "svg"], "draws no steps"),
        (["--unsolved"], "goes with svg or dot"),
        (["--json", "--as", "svg"], "contradicts"),
        (["--schedule", "x"], "unknown schedule"),
    ],
)
def test_bad_usage(cli, village, options, cause):
    status, out, err = cli("explain", village, "--capacity", 10, *options)
    assert (status, out) == (2, "") and cause in err


def test_the_figures_are_current(root):
    folder = root / "docs" / "figures"
    drawn = runpy.run_path(str(folder / "draw.py"))["figures"]()
    page = (root / "docs" / "explain.md").read_text(encoding="utf-8")
    for name, content in drawn.items():
        assert (folder / name).read_text(encoding="utf-8") == content, "run docs/figures/draw.py"
        assert f"(figures/{name})" in page


def test_the_manuals_python_runs(root, monkeypatch):
    monkeypatch.chdir(root)
    page, names = (root / "docs" / "explain.md").read_text(encoding="utf-8"), {}
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], names)
    assert "Step 3" in names["text"] and names["page"].startswith("<!doctype")


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    if (chromium := shutil.which("chromium") or shutil.which("chromium-browser")) is None:
        pytest.skip("Chromium is not installed")
    with api.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a run's page offline. Any message, error or other request fails the test."""
    context, path, seen = browser.new_context(offline=True), tmp_path / "run.html", []
    page = context.new_page()
    page.on("request", lambda request: seen.append(request.url))
    page.on("console", lambda message: seen.append(message.text))
    page.on("pageerror", seen.append)

    def open_page(run):
        path.write_text(html(run), encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert seen == [path.as_uri()]


def step_on(page, number):
    """Wait for this step, and give its text."""
    page.locator("#step h2", has_text=re.compile(f"^Step {number}:")).wait_for()
    return page.locator("#step").text_content()


def test_the_page_works_by_keyboard(visit, village):
    run = explain(treecvrp.read(village, 10))
    page, last = visit(run), len(run.steps)
    costly = next(frame.number for frame in run.frames() if frame.rule == "root_chain")
    step_on(page, 1)
    moves = [("ArrowRight", 2), ("ArrowLeft", 1), ("End", last), ("r", last - 1), ("Home", 1)]
    for key, number in [*moves, ("Shift+T", last), ("e", costly)]:
        page.keyboard.press(key)
        text = step_on(page, number)
    for part in (
        "Lemma 4 (lem:root_pchain)",
        "3 * 64 = 192 <= 248 = 4 * 62",
        "Cost 64, LB falls by 62",
    ):
        assert part in text
    assert page.locator("#step svg").count() == 2
    colours = page.locator("#tours li").evaluate_all("items => items.map(i => i.style.color)")
    assert len(set(colours)) == 2
    page.select_option("#rule", run.steps[0].rule)
    step_on(page, 1)
    page.fill("#number", "4")
    page.keyboard.press("Enter")
    step_on(page, 4)
    assert page.url.endswith("#4")


def test_names_stay_text_on_the_page(visit):
    rows = [(name, HOSTILE[1], 1, 6) for name in HOSTILE[2:]]
    run = explain(
        Instance.from_rows([(HOSTILE[0], None, 0, 0), (*HOSTILE[1::-1], 9, 0), *rows], 10)
    )
    page = visit(run)
    assert set(SHOWN) <= set(page.locator(".wide text").all_text_contents())
    assert set(page.locator("#costly-edges bdi").all_text_contents()) <= set(SHOWN)
    for frame in run.frames():
        text = step_on(page, frame.number)
        assert all(vertex.label in text for vertex in frame.before.vertices)
        assert page.locator("img, b").count() == 0 and page.locator("script").count() == 2
        page.keyboard.press("ArrowRight")


def test_the_page_of_a_run_without_steps(visit):
    assert "no steps" in visit(explain(star(["depot"]))).locator("#step").text_content()


def test_the_page_of_a_real_feeder(visit, real_trees):
    run = explain(treecvrp.read(real_trees / "ieee8500.csv", 11000))
    page = visit(run)
    step_on(page, 1)
    page.locator("#costly-steps a").first.click()
    step_on(page, max(run.chosen(), key=lambda number: run.ledger[number - 1].excess))
    assert page.locator("#map circle").count() > 1
    assert page.locator("*").count() < 1500
    page.keyboard.press("End")
    assert f"LB down by {run.solution.lower_bound}." in step_on(page, len(run.steps))

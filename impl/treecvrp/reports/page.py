"""A run as one HTML page that needs no network and no other file.

The steps are drawn here, not in the browser. They travel in compressed batches, which the page's
script unpacks on demand, so a page of thousands of steps stays small and opens at once.
"""

import base64
import gzip
import hashlib
import heapq
import json
from collections.abc import Iterator, Sequence
from importlib.resources import files
from itertools import islice

import jinja2

from treecvrp.citations import numbered
from treecvrp.reports.drawing import KEY, LABELLED_UP_TO
from treecvrp.reports.explanation import Explanation, Frame
from treecvrp.reports.overview import Overview
from treecvrp.reports.picture import EXCESS_COLOUR, tour_colour
from treecvrp.reports.rules import PLACES, summary
from treecvrp.reports.svg import GREY, INK, document, haloed, svg, text

_BATCH, _LISTED, _DOTS = 100, 8, 60
_LEFT, _WIDTH = 10, 460


def html(run: Explanation, steps: tuple[int, int] | None = None) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    instance, ledger, chosen = run.solution.instance, run.ledger, sorted(run.chosen(steps))
    overview = None if len(instance.ids) <= LABELLED_UP_TO else Overview(instance, 452, 280)
    step_template, summaries = templates.get_template("step.html"), {r: summary(r) for r in PLACES}

    def render(frame: Frame) -> dict[str, object]:
        markup = step_template.render(
            run=run,
            frame=frame,
            summary=summaries[frame.rule],
            place=numbered(PLACES[frame.rule]),
            pictures=[svg(frame.before), svg(frame.after)],
            colour=tour_colour,
        )
        if overview is None:
            return {"html": markup}
        stops = ((n, v) for n, (_, deliveries) in frame.tours for v, _ in deliveries)
        dots = [(*overview.at[v], tour_colour(n)) for n, v in islice(stops, _DOTS)]
        return {"html": markup, "site": overview.at[frame.origin], "dots": dots}

    index = [
        {
            "number": n,
            "rule": run.steps[n - 1].rule,
            "tours": run.steps[n - 1].tour_set is not None,
            "excess": ledger[n - 1].excess > 0,
            "x": _LEFT + _WIDTH * n // len(ledger),
        }
        for n in chosen
    ]
    excess = [2 * w * more for w, more in zip(instance.length, run.drawing.extra, strict=True)]
    script = (files(__package__) / "templates" / "explain.js").read_text(encoding="utf-8")
    return templates.get_template("explain.html").render(
        run=run,
        key=KEY,
        most_dots=_DOTS,
        notes=[*run.drawing.notes, *filter(None, [run.omission(steps)])],
        rules=[rule for rule in PLACES if any(step["rule"] == rule for step in index)],
        chart=_chart(run),
        is_map=overview is not None,
        solution=overview.svg(f"{len(instance.ids):,} vertices", run.drawing.extra)
        if overview
        else run.drawing.svg(),
        costly_steps=_largest([ledger[n - 1].excess for n in chosen], chosen),
        costly_edges=[(v, excess[v]) for v in _largest(excess, range(len(excess)))],
        data={
            "steps": index,
            "size": _BATCH,
            "batches": list(_packed(map(render, run.frames(steps)))),
        },
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _largest(values: Sequence[int], names: Sequence[int]) -> list[int]:
    """The names of the few largest positive values."""
    top = heapq.nlargest(_LISTED, range(len(values)), key=values.__getitem__)
    return [names[i] for i in top if values[i] > 0]


def _packed(frames: Iterator[dict[str, object]]) -> Iterator[str]:
    while batch := list(islice(frames, _BATCH)):
        yield base64.b64encode(gzip.compress(json.dumps(batch).encode(), 6, mtime=0)).decode()


def _chart(run: Explanation) -> str:
    """Cost and the fall in LB over the steps; below, their difference on a scale of its own."""
    # In thirds, so that 4/3 of the fall is whole.
    cost = [0, *(3 * entry.cost_so_far for entry in run.ledger)]
    fall = [0, *(3 * entry.fall_so_far for entry in run.ledger)]
    limit = [4 * value // 3 for value in fall]
    gap = [c - f for c, f in zip(cost, fall, strict=True)]

    def line(values: list[int], scale: list[int], top: int, height: int, style: str) -> str:
        low, steps = min(scale), max(len(values) - 1, 1)
        span = max(scale) - low or 1
        columns = {_LEFT + _WIDTH * i // steps: value for i, value in enumerate(values)}
        moves = [f"H{x}V{top + height - height * (v - low) // span}" for x, v in columns.items()]
        start = top + height + height * low // span
        return f'<path d="M{_LEFT} {start}{"".join(moves)}" fill="none" {style}/>'

    spent, fallen, over = (run.words.length(values[-1] // 3) for values in (cost, fall, gap))
    blue = tour_colour(1)
    labels = [
        text(_LEFT, 18, "4/3 of the fall in LB", GREY),
        text(_LEFT, 34, f"cost, to {spent}", blue),
        text(_LEFT, 50, f"fall in LB, to {fallen}"),
        text(_LEFT, 168, f"cost minus the fall, to {over}", EXCESS_COLOUR),
    ]
    body = [
        '<path id="cursor" d="M0 6V230" stroke="#c99700" stroke-width="2" visibility="hidden"/>',
        line(limit, limit, 12, 130, f'stroke="{GREY}" stroke-dasharray="3 3"'),
        line(fall, limit, 12, 130, f'stroke="{INK}" stroke-width="3"'),
        line(cost, limit, 12, 130, f'stroke="{blue}" stroke-width="1.5"'),
        line([0] * len(gap), gap, 176, 50, 'stroke="#d0d5dd"'),
        line(gap, gap, 176, 50, f'stroke="{EXCESS_COLOUR}" stroke-width="1.5"'),
        haloed(labels),
        text(_LEFT, 244, "start", GREY),
        text(_LEFT + _WIDTH, 244, f"step {len(run.ledger)}", GREY, "end"),
    ]
    return document(_WIDTH + 2 * _LEFT, 252, "Running cost against the fall in LB", body)

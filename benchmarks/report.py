"""The tables and the plot, from saved results."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

Rows = list[dict[str, Any]]


def _table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def _runs(rows: Rows) -> str:
    return f"One run of each search, of {rows[0]['seconds']:g} s, with seed {rows[0]['seed']}."


def _quality(rows: Rows) -> str:
    head = ["Tree", "Vertices", "Q", *(f"`{name}`" for name in rows[0]["splittable"])]
    table = _table(
        [*head, "PyVRP", "`--improve`", "CPU s: PyVRP, `--improve`"],
        (
            [
                *(row["tree"], f"{row['vertices']:,}", row["capacity"]),
                *(f"{ratio:.4f}" for ratio in row["splittable"].values()),
                f"{row['pyvrp']:.4f}" if row["pyvrp"] else "infeasible",
                f"{row['improve']:.4f}",
                f"{row['pyvrp_cpu']:.1f}, {row['improve_cpu']:.1f}",
            ]
            for row in rows
        ),
    )
    unsplittable = _table(
        ["Tree, `--unsplittable`", "Q", *(f"`{name}`" for name in rows[0]["unsplittable"])],
        (
            [
                *(row["tree"], row["unsplittable_capacity"]),
                *(f"{ratio:.4f}" for ratio in row["unsplittable"].values()),
            ]
            for row in rows
        ),
    )
    return f"{table}\n\n{_runs(rows)}\n\n{unsplittable}"


def _alkaid(rows: Rows) -> str:
    table = _table(
        ["Tree", "Q", "Optimum at least", "`--improve`", "Alkaid", "CPU s: `--improve`, Alkaid"],
        (
            [
                *(row["tree"], row["capacity"], f"{row['bound']:,}", f"{row['improve']:,}"),
                row["alkaid"] if isinstance(row["alkaid"], str) else f"{row['alkaid']:,}",
                f"{row['improve_cpu']:.1f}, {row['alkaid_cpu']:.1f}",
            ]
            for row in rows
        ),
    )
    leads = [row["alkaid"] - row["improve"] for row in rows if not isinstance(row["alkaid"], str)]
    return (
        f"{table}\n\n{_runs(rows)}\n"
        f"`--improve` is cheaper in {sum(lead > 0 for lead in leads)}, equal in {leads.count(0)} "
        f"and dearer in {sum(lead < 0 for lead in leads)}; "
        f"Alkaid has no cost in {len(rows) - len(leads)}.\n"
        f"`--improve` meets the bound in {sum(row['improve'] == row['bound'] for row in rows)}."
    )


def _scaling(rows: Rows) -> str:
    large = rows[0]["vertices"]
    medium, small = large // 10, large // 100
    ratios = [
        (f"Unchecked, {large:,} over {medium:,}", "unchecked_large", "unchecked_medium"),
        (f"Contracts, {medium:,} over {small:,}", "contracts_medium", "contracts_small"),
        (f"Unchecked over `itp`, {large:,}", "unchecked_large", "itp_large"),
        (f"Contracts over unchecked, {medium:,}", "contracts_medium", "unchecked_medium"),
    ]
    lines = [
        [name, *(f"{row[above] / row[below]:.1f}" for row in rows)] for name, above, below in ratios
    ]
    peaks = (f"{row['peak_bytes'] / 1e9:.2f}" for row in rows)
    lines.append([f"Peak GB, unchecked, {large:,}", *peaks])
    lines.append([f"CPU s, unchecked, {large:,}", *(f"{r['unchecked_large']:.1f}" for r in rows)])
    table = _table(["Measure, vertices", *(row["shape"] for row in rows)], lines)
    return f"{table}\n\nRuns of each command, of which the quickest counts: {rows[0]['repeats']}."


def _startup(rows: Rows) -> str:
    ours, theirs = rows[0]["solve"], rows[0]["import"]
    head = ["Small `solve`, CPU s", "`import icontract`, CPU s", "Ratio"]
    return _table(head, [[f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs:.1f}"]])


def section(part: str, result: dict[str, Any]) -> str:
    tables = {"quality": _quality, "alkaid": _alkaid, "scaling": _scaling, "startup": _startup}
    least, most = min(result["load"]), max(result["load"])
    load = f"Load average {least:.1f} to {most:.1f}"
    return f"{tables[part](result['rows'])}\n\n{result['machine']}. {load}."


def refreshed(page: str, results: dict[str, Any]) -> str:
    """The page, with each part's table between its two markers."""
    return re.sub(
        r"(<!-- (\w+) -->\n).*?(<!-- end -->)",
        lambda m: f"{m[1]}{section(m[2], results[m[2]])}\n{m[3]}" if m[2] in results else m[0],
        page,
        flags=re.DOTALL,
    )


def plot(rows: Rows) -> str:
    """Each method's excess over LB, as SVG."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 6.5), layout="constrained")
    axes = figure.subplots()
    rows = [row | row["splittable"] for row in rows]
    methods = [
        ("becker", "sweep (4/3)", "#56b4e9"),
        ("two-leaf", "two-leaf", "#009e73"),
        ("itp", "tour partitioning", "#bbbbbb"),
        ("pyvrp", "PyVRP", "#e69f00"),
        ("improve", "--improve", "#00486f"),
    ]
    for i, (method, label, colour) in enumerate(methods):
        excess = [100 * ((row[method] or 1) - 1) for row in rows]
        places = [y + (i - 2) * 0.17 for y in range(len(rows))]
        bars = axes.barh(places, excess, 0.16, label=label, color=colour)
        texts = [
            f"{x:.2f}" if r[method] else "infeasible" for x, r in zip(excess, rows, strict=True)
        ]
        axes.bar_label(bars, texts, padding=2, fontsize=7)
    axes.set_yticks(range(len(rows)), [row["tree"] for row in rows])
    axes.set_xlabel("cost above LB, %")
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(methods), frameon=False)
    stream = io.StringIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "treecvrp"}):
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return stream.getvalue()

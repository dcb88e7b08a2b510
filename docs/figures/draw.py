"""Draw the figures in this folder from real runs: python docs/figures/draw.py"""

from pathlib import Path

import treecvrp
from treecvrp.files import write_atomically
from treecvrp.reports.drawing import draw
from treecvrp.reports.explanation import Frame, explain
from treecvrp.reports.svg import svg

HERE = Path(__file__).parent

# Rows of (id, parent, length, demand) below the depot, each solved at Q = 10.
OPERATIONS = {
    "condense": [("u", "depot", 3, 0), ("a", "u", 1, 3), ("b", "u", 2, 4), ("c", "depot", 4, 6)],
    "unzip": [("u", "depot", 3, 0), ("a", "u", 1, 7), ("b", "u", 2, 8)],
    "group": [
        ("u", "depot", 3, 0),
        *[("a", "u", 1, 6), ("b", "u", 2, 6), ("c", "u", 3, 6), ("e", "u", 4, 9)],
    ],
    "unite": [("u", "depot", 3, 0), ("a", "u", 1, 3), ("b", "u", 2, 4), ("c", "u", 4, 8)],
    "slide": [
        *[("u", "depot", 5, 0), ("v", "u", 2, 0), ("e", "u", 3, 2), ("g", "u", 1, 9)],
        *[("a", "v", 1, 6), ("b", "v", 2, 6), ("c", "v", 3, 5)],
    ],
}
# A long 4-chain at Q = 20, with the paper's labels.
CHAIN = [
    ("v₄⁰", "depot", 6, 0),
    *[("v₃⁰", "v₄⁰", 2, 0), ("v₃¹", "v₄⁰", 4, 11), ("v₃²", "v₄⁰", 3, 11)],
    *[("v₂⁰", "v₃⁰", 2, 0), ("v₂¹", "v₃⁰", 3, 11), ("v₂²", "v₃⁰", 2, 11)],
    *[("v₁⁰", "v₂⁰", 3, 11), ("v₁¹", "v₂⁰", 2, 11), ("v₁²", "v₂⁰", 1, 11)],
]


def tree(rows: list[tuple[str, str, int, int]], capacity: int) -> treecvrp.Instance:
    return treecvrp.Instance.from_rows([("depot", None, 0, 0), *rows], capacity)


def first_use(rule: str, instance: treecvrp.Instance) -> Frame:
    return next(frame for frame in explain(instance, "paper").frames() if frame.rule == rule)


def figures() -> dict[str, str]:
    drawn = {}
    for rule, rows in OPERATIONS.items():
        frame = first_use(rule, tree(rows, 10))
        frame.before.title, frame.after.title = f"Before {rule}, Q = 10", "After"
        drawn[rule] = svg(frame.before, frame.after)
    chain = tree(CHAIN, 20)
    drawn["chain"] = draw(chain).svg()
    cascade = first_use("root_chain", chain).before
    cascade.title = "The cascade, Q = 20"
    for vertex in cascade.vertices:
        vertex.marked = False
    drawn["cascade"] = svg(cascade)
    village = treecvrp.read(HERE.parent.parent / "examples" / "village.csv", capacity=10)
    drawn["solution"] = draw(treecvrp.solve(village)).svg()
    return {f"{name}.svg": content for name, content in drawn.items()}


if __name__ == "__main__":
    for name, content in figures().items():
        write_atomically(HERE / name, content)

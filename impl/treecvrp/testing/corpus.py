"""The fixed instances that every solver meets first. The likeliest faults come early."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from treecvrp import families
from treecvrp.errors import InputError, quoted
from treecvrp.instance import Instance
from treecvrp.notation import parse

TOPICS = ("decimals", "large", "sums-32", "sums-53", "ids", "deep", "wide", "huge")
"""What a solver may decline to support. Without the first four, every number is an integer, and
four times any sum or cost is below 2**31."""


class Case(NamedTuple):
    name: str
    instance: Instance
    topic: str | None = None


def corpus() -> list[Case]:
    return [
        *_likely_faults(),
        *_steps_and_boundaries(),
        *_shapes(),
        *_hard_numbers(),
        *known_witnesses(),
    ]


def with_implied(skip: Collection[str]) -> set[str]:
    """The topics to leave out. Numbers whose sums pass 53 bits are themselves past 32."""
    for topic in skip:
        if topic not in TOPICS:
            raise InputError(f"cannot skip {quoted(topic)}: choose from {', '.join(TOPICS)}")
    return {*skip, *["sums-53"] * ("large" in skip)}


def corpus_without(skip: Collection[str]) -> list[Case]:
    topics = with_implied(skip)
    return [case for case in corpus() if case.topic not in topics]


def _tree(
    name: str,
    capacity: int,
    text: str,
    topic: str | None = None,
    inner: dict[str, int] | None = None,
) -> Case:
    """`inner` gives demands at inner vertices, which the notation cannot."""
    rows = [(v, u, w, (inner or {}).get(v, d)) for v, u, w, d in parse(text, capacity).rows()]
    return Case(name, Instance.from_rows(rows, capacity), topic)


def _likely_faults() -> Iterator[Case]:
    yield _tree("one-client", 10, "(9:6)")
    yield _tree("printed-far-case", 10, "(9:[(0:9),(8:6),(0:8),(0:9),(0:8)])")
    yield _tree(
        "printed-slide",
        13,
        "(4:[(0:[(0:[(0:[(0:7),(0:7),(0:7)]),(0:12),(0:2)]),(0:12),(0:2)]),(3:4),(3:10)])",
    )
    yield _tree("one-over-a-load", 10, "(5:[(1:5),(1:6)])")
    yield Case(
        "depot-demand", Instance.from_rows([("depot", None, 0, 13), ("a", "depot", 2, 4)], 10)
    )
    tenths = [("depot", None, 0, 0), ("a", "depot", "0.1", "0.1"), ("b", "a", "0.2", "0.2")]
    yield Case("tenths", Instance.from_rows(tenths, "0.3"), "decimals")
    yield _tree("needless-split", 10, "(1:4),(20:9),(1:7)")


def _steps_and_boundaries() -> Iterator[Case]:
    two_chain = "(1:[(1:7),(1:7),(0:7)])"
    yield Case("depot-only", Instance.from_rows([("depot", None, 0, 0)], 1))
    yield _tree("no-demand", 5, "(3:[(1:0),(2:0)])")
    yield _tree("empty-branch", 5, "(3:[(50:[(1:0),(1:0)]),(2:4)])")
    yield _tree("zero-lengths", 5, "(0:[(0:3),(0:4),(0:4)])")
    yield _tree("capacity-one", 1, "(2:[(1:1),(3:2)])")
    yield _tree("peel-exact-loads", 10, "(2:[(3:10),(4:30)])")
    yield _tree("peel-with-remainder", 10, "(2:[(3:21),(4:19)])")
    yield _tree("condense", 10, "(2:[(3:[(1:2),(4:3)]),(5:[(6:9)])])")
    yield _tree("unite-exactly-one-load", 10, "(9:[(1:4),(1:6),(1:7)])")
    yield _tree("unzip", 10, "(1:[(5:[(3:9),(3:8)]),(2:7)])")
    yield _tree("group-exactly-two-loads", 9, "(7:[(1:6),(2:6),(3:6),(4:8)])")
    yield _tree("operations-that-cancel", 10, "(5:[(1:6),(1:6),(1:6),(1:1)])")
    yield _tree("three-leaves-near", 10, "(1:[(2:7),(3:7),(4:7),(5:7)])")
    yield _tree("three-leaves-near-boundary", 10, "(6:[(2:7),(2:7),(2:7),(2:7)])")
    yield _tree("three-leaves-far-boundary", 10, "(7:[(2:7),(2:7),(2:7),(2:7)])")
    yield _tree("three-leaves-far", 4, "(4:[(0:3),(0:3),(3:3),(3:3)])")
    yield _tree("slide-exact-slack", 13, f"(3:[{two_chain},(2:5),(2:12)])")
    yield _tree("two-chain", 13, two_chain)
    yield _tree("chain-just-long", 13, f"(3:[{two_chain},(4:8),(2:7)])")
    yield _tree("chain-just-short", 13, f"(3:[{two_chain},(4:8),(3:7)])")
    yield _tree("chain-without-slack", 13, f"(3:[{two_chain},(2:9),(2:9)])")
    yield Case("long-chain", families.long_chain(6, capacity=20))
    yield Case("short-chain", families.short_chain(5, capacity=20))
    yield Case("sibling-chains", families.sibling_chains(3, capacity=20))
    yield Case("tight-1", families.tight(1))
    yield Case("tight-2", families.tight(2))


def _shapes() -> Iterator[Case]:
    names = ["0", "1", "01", 'a "b", \\c', "\u00e9\u6728\U0001f333", "__proto__", "null"]
    rows = [(name, "7", 1 + i, 3) for i, name in enumerate(names)]
    yield Case("awkward-ids", Instance.from_rows([("7", None, 0, 0), *rows], 10), "ids")
    yield Case("star", families.star(40))
    yield Case("caterpillar", families.caterpillar(40))
    yield Case("random", families.random_tree(200))
    yield Case("path", families.path(100))


def _hard_numbers() -> Iterator[Case]:
    """All within 64-bit integers, costs included, once the decimals are scaled."""
    mixed = [("depot", None, 0, 0), ("a", "depot", "1.005", "2.75"), ("b", "a", 3, "0.001")]
    yield Case("mixed-places", Instance.from_rows(mixed, "1.1"), "decimals")
    yield _tree("past-32-bits", 10, f"({2**31}:[({2**32 + 1}:7),(1:7)])", "large")
    yield _tree("past-doubles", 2**53, f"(1:[(1:{2**53 + 1}),(1:1)])", "large")
    yield _tree("a-trillion-loads", 3, f"(2:[(1:{3 * 10**12 + 1}),(1:1)])", "large")
    yield _tree("depth-past-32-bits", 10, _far_hub(2**30), "sums-32")
    yield _tree("cost-past-53-bits", 10, f"({2**52 + 1}:[({2**52 + 2}:7)])", "sums-53")
    q = 2**52 + 2  # a double rounds 2Q + 1 to 2Q
    leaves = ",".join(f"(1:{(2 * q + 1 + i) // 3})" for i in range(3))
    yield _tree("load-past-53-bits", q, f"(5:[{leaves}])", "sums-53")


def _far_hub(edge: int) -> str:
    """Seven heavy leaves, which must get the far case, three such edges from the depot."""
    return f"({edge}:[({edge}:[({edge}:[{'(1:7)' * 7}])])])"


def known_witnesses() -> Iterator[Case]:
    """Each exposed a bug in an independent solver, and is named for that bug."""
    yield _tree("cascade-wrong-leaf", 26, "(1:[(1:[(0:13),(0:14),(1:14)]),(7:16),(0:15)])")
    yield _tree("depth-of-parent", 36, "(38:[(0:25),(7:26),(3:25),(3:26),(3:26),(6:25),(5:27)])")
    yield _tree("never-short", 20, f"(0:[{'(1:11)' * 5}])")
    yield _tree(
        "short-by-longer-leaf",
        208,
        "(16:[(0:[(16:96),(0:[(0:[(0:[(0:[(0:112),(0:[(0:114)]),(0:114)]),(16:104),(16:112)])]),"
        "(0:112),(1:[(0:[(16:112),(0:0)])])]),(0:144)]),(16:[(0:105)]),(8:105)]),"
        "(16:[(16:96),(0:[(0:[(0:[(16:104),(0:[(0:112),(0:112),(0:114)]),(16:112)])]),"
        "(0:112),(0:[(16:[(1:0)])])]),(0:144)])",
        inner={"v35": 1, "v36": 113},
    )
    yield _tree("unite-strict", 12, "(2:[(1:8),(1:6),(0:7),(1:6)])", inner={"v1": 6})
    stems = [("d", None, 0, 0), ("h", "d", 0, 0), ("a", "h", 10, 0), ("b", "h", 10, 0)]
    clients = [(name, stem, 0, 1) for name, stem in zip("1324", "aabb", strict=True)]
    yield Case("ids-as-numbers", Instance.from_rows([*stems, *clients], 10), "ids")
    yield _tree("load-past-32-bits", 2 * 10**9, f"(10:[{f'(1:{12 * 10**8})' * 3}])", "sums-32")

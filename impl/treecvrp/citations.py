"""The numbers under which the paper prints its results. JSON has their LaTeX labels."""

import re

NUMBERS = {
    "lem:tight": "Lemma 1",
    "lem:tours": "Lemma 2",
    "lem:2_chain": "Lemma 3",
    "lem:root_pchain": "Lemma 4",
    "lem:sibling_pchain": "Lemma 5",
    "lem:iteration": "Lemma 6",
    "lem:root": "Lemma 7",
    "lem:trident": "Lemma 8",
    "lem:short_pchain": "Lemma 9",
    "thm:main": "Theorem 1",
}


def numbered(place: str) -> str:
    """A place in the paper, with each label after its printed number."""
    return re.sub(r"\b(?:lem|thm):\w+", lambda label: f"{NUMBERS[label[0]]} ({label[0]})", place)

"""Lemma 1 is proved of the same instances that `families.tight` builds."""

import re

from in_coq import COQ, disagreements, needs_coq

from treecvrp.families import tight


def sentence(opening):
    """The one sentence of the Coq sources that opens so. Compiling its file would take long."""
    sources = "\n".join(path.read_text() for path in sorted(COQ.rglob("*.v")))
    (found,) = re.findall(rf"^{opening} .*?\.$", sources, re.MULTILINE | re.DOTALL)
    return found


def written(instance):
    fields = (instance.parent, instance.length, instance.demand)
    lists = " ".join("[" + "; ".join(map(str, field)) + "]" for field in fields)
    return f"(Instance {lists} {instance.capacity})"


@needs_coq
def test_the_tight_family_in_coq_is_the_one_in_python(tmp_path):
    definitions = [sentence("Record instance"), sentence("Definition tight")]
    gallina = "\n".join(["From TreeCVRP Require Export Runtime.", *definitions, ""])
    cases = [(f"tight {n}", written(tight(n))) for n in (1, 2, 3, 10, 25)]
    mismatch = ("tight 1", written(tight(2)))
    assert disagreements(tmp_path, gallina, [*cases, mismatch]) == [mismatch]

"""Coq's complaints, told with the Python functions that are likely to be behind them."""

from treecvrp.errors import printable
from treecvrp_proofs.kernel.build import Fault
from treecvrp_proofs.kernel.generated import FUNCTION, definitions
from treecvrp_proofs.kernel.tools import TESTED
from treecvrp_proofs.kernel.translator import Translation


def explain(faults: list[Fault], translation: Translation, stored: str, version: str) -> list[str]:
    """`stored` is the translation that was last proved, and `version` is Coq's."""

    def in_python(names: list[str]) -> str:
        origins = translation.origins
        return ", ".join(dict.fromkeys(origins[name] for name in names if name in origins))

    told = []
    if faults and version not in TESTED:
        told.append(f"This is Coq {version}. The proofs are tested with {', '.join(TESTED)}.")
    if faults and stored != translation.gallina:
        old, new = definitions(stored), definitions(translation.gallina)
        changed = [name for name in new if new[name] != old.get(name)]
        functions = in_python(changed) or "a class, or the order of the functions"
        told.append(f"Changed since it was last proved: {functions}")
    for fault in faults:
        about = in_python(FUNCTION.findall(fault.lemma_text))
        told.append(f"{fault.place}{about and f' (about {about})'}: {brief(fault.message)}")
    return told


def brief(message: str) -> str:
    """On one line. Coq prints the context first and its complaint last, so both ends stay."""
    text = printable(" ".join(message.split()))
    return text if len(text) <= 400 else f"{text[:150]} ... {text[-245:]}"

"""An obligation, and what comes of checking one."""

from dataclasses import dataclass
from typing import Literal

from treecvrp_proofs.world import Harness

Status = Literal["confirmed", "tested", "refuted", "unknown"]
Method = Literal["crosshair", "exhaustive", "hypothesis", "witness"]


@dataclass(frozen=True)
class Obligation:
    """The part of the id before the first dot names the claim."""

    id: str
    method: Method
    scope: str
    harness: Harness
    instead: Status | None = None
    """The expected status, where the obligation is meant not to pass."""
    full_only: bool = False

    @property
    def claim(self) -> str:
        return self.id.partition(".")[0]

    @property
    def expected(self) -> Status:
        return self.instead or ("tested" if self.method == "hypothesis" else "confirmed")


@dataclass(frozen=True)
class Outcome:
    status: Status
    paths: int
    """Paths, or concrete cases, that met the assumptions and ran to the end."""
    detail: str = ""

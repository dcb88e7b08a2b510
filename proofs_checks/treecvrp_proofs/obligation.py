"""An obligation, and what comes of checking one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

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
    cases: tuple[str, ...] = ()
    """What finished paths must reach, besides every option of the harness's named picks."""
    calls: tuple[Callable[..., Any], ...] | None = None
    """What finished paths must run, if not the claim's function. Empty for mere arithmetic."""

    @property
    def claim(self) -> str:
        return self.id.partition(".")[0]

    @property
    def full_scope(self) -> str:
        """The scope, which owns up when the function of the claim is not what runs."""
        if self.calls is None:
            return self.scope
        if not self.calls:
            return f"arithmetic only: {self.scope}"
        return f"{self.scope}; runs " + ", ".join(f"`{f.__qualname__}`" for f in self.calls)

    @property
    def expected(self) -> Status:
        return self.instead or ("tested" if self.method == "hypothesis" else "confirmed")


@dataclass(frozen=True)
class Outcome:
    status: Status
    paths: int
    """Paths, or concrete cases, that met the assumptions and ran to the end."""
    detail: str = ""
    reached: dict[str, int] = field(default_factory=dict)
    """How often those paths met each named size and case."""
    values: list[int] | None = None
    """The integers on which the harness failed or crashed."""
    counterexample: dict[str, Any] | None = None
    """The tree that they stand for, as `text`, `instance` and `svg`."""

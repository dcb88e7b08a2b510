"""Spreading obligations over processes, and collecting one JSON document."""

import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from importlib.metadata import version

from treecvrp.errors import InputError, quoted
from treecvrp.schedules.run import Progress
from treecvrp_proofs.audit import worker
from treecvrp_proofs.audit.document import Document, document
from treecvrp_proofs.obligation import Obligation

_OPTIONAL = ("first_try", "values", "counterexample")
_TOOLS = ("treecvrp", "icontract", "crosshair-tool", "z3-solver", "hypothesis")


@contextmanager
def _executor(scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        pool = ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn"))
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs the dask extra: pip install ".[dask]"') from None
    try:
        client = Client(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler at {quoted(scheduler)}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


def audit(
    obligations: list[Obligation], tier: str, scheduler: str | None, progress: Progress
) -> Document:
    started, check = time.monotonic(), worker.check_apart if scheduler else worker.check_or_retry
    results = {}
    with _executor(scheduler) as executor:
        futures = {executor.submit(check, o.id, tier): o for o in obligations}
        for future in as_completed(futures):
            o = futures[future]
            try:
                found = future.result()
            except Exception as error:
                found = {"status": "unknown", "paths": 0, "seconds": 0}
                found["detail"] = f"the worker failed: {error!r}"
            met = found["status"] == o.expected
            described = {"id": o.id, "claim": o.claim, "method": o.method, "scope": o.full_scope}
            judged = {"expected": o.expected, "as_expected": met}
            absent = {"reached": dict[str, int]()} | dict.fromkeys(_OPTIONAL)
            results[o.id] = described | judged | absent | found
            progress(len(results), len(obligations))
    tools = {tool: version(tool) for tool in _TOOLS}
    return document(tier, [results[o.id] for o in obligations], started, tools)

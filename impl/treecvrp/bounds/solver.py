"""OR-Tools is optional, and slow to import, so it is asked for only where it is needed."""

from treecvrp.errors import InputError


def require_solver(what: str) -> None:
    try:
        import ortools.linear_solver.pywraplp  # noqa: F401
    except ImportError:
        raise InputError(f'{what} needs OR-Tools: pip install ".[exact]"') from None

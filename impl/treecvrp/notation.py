"""Small trees on one line: `(l:d)` is a leaf with edge length l and demand d, `(l:[...])` a branch.

The depot's branches are separated by commas. Vertices are named v1, v2, ... as they are written.
"""

import re

from treecvrp.errors import InputError
from treecvrp.instance import Instance

_TOKEN = re.compile(r"[\s,]*(?:\((\d+):(?:(\d+)\)|\[)|\]\))")


def parse(text: str, capacity: int) -> Instance:
    rows: list[tuple[str, str | None, str, str]] = [("depot", None, "0", "0")]
    path, at, text = ["depot"], 0, text.strip()
    while at < len(text):
        token = _TOKEN.match(text, at)
        if token is None or (token[1] is None and len(path) == 1):
            raise InputError(f"character {at + 1}: expected (length:demand) or (length:[...])")
        at = token.end()
        if token[1] is None:
            path.pop()
            continue
        rows.append((f"v{len(rows)}", path[-1], token[1], token[2] or "0"))
        if token[2] is None:
            path.append(rows[-1][0])
    if len(path) > 1:
        raise InputError(f"character {at + 1}: a branch is not closed")
    return Instance.from_rows(rows, capacity)

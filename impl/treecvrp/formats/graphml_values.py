"""What GraphML's keys are called, and the values that tools write in other places than theirs."""

from collections import defaultdict
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

from treecvrp.decimals import exact
from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.fields import Unclear, is_called, key_of, warn_unused

Values = dict[str, Any]
"""An element's, by name. Each is text, or is `Unclear`."""

_FIELDS = {"graph": ("capacity", "depot"), "node": ("demand",), "edge": ("length",)}
_KEY_PARTS = ("id", "for", "attr.name", "attr.type")


def _field(name: str) -> str | None:
    if (key := key_of(name)) in ("capacity", "depot"):
        return key
    return next((field for field in ("length", "demand") if is_called(field, name)), None)


def _own_texts(element: Element) -> list[str]:
    return [element.text or "", *(child.tail or "" for child in element)]


def _agree(first: str | Unclear, second: str | Unclear) -> bool:
    if isinstance(first, str) and isinstance(second, str):
        with suppress(InputError):
            return exact(first.strip(), "") == exact(second.strip(), "")
    return first == second


def required(attributes: dict[str, str], name: str, tag: str, line: int) -> str:
    if name not in attributes:
        raise InputError(f"line {line}: the <{tag}> has no {name}")
    return attributes[name]


class Keys:
    """The declared attributes. One without a name goes by its id; one without `for` is for all."""

    def __init__(self) -> None:
        self.defaults: dict[str, Values] = {"graph": {}, "node": {}, "edge": {}}
        self.unused: dict[str, dict[str, None]] = defaultdict(dict)
        """For the warnings: by kind, the names of what is left aside."""
        self._names: dict[tuple[str, str], str] = {}
        self._undeclared: dict[str, int] = {}
        self._stand_ins: dict[tuple[str, str], str | None] = {}

    def declare(self, key: Element, line: int) -> None:
        own = required(key.attrib, "id", "key", line)
        name = key.get("yfiles.type") or key.get("attr.name") or own
        scope = key.get("for", "all")
        # Some tools use one id for a vertex attribute and an edge attribute.
        self._names[scope, own] = self._names["any", own] = name
        for default in key.findall("default"):
            value = self._value(default, name, line)
            for tag, values in self.defaults.items():
                if scope in (tag, "all") and str(value).strip():
                    values[name] = value
        if _field(name):  # a default may be written where none is looked for
            marks = [mark for mark in key.attrib if mark not in _KEY_PARTS]
            inner = [child.tag for child in key if child.tag not in ("desc", "default")]
            self.unused["XML attributes"].update(dict.fromkeys(m for m in marks if ":" not in m))
            self.unused["XML elements"].update(dict.fromkeys(inner))
            if text := "".join(_own_texts(key)).strip():
                self.unused["texts of a <key>"][text] = None

    def name(self, tag: str, key: str, line: int) -> str:
        if (name := self._names.get((tag, key), self._names.get(("any", key)))) is None:
            self._undeclared.setdefault(key, line)
        return key if name is None else name

    def store(self, values: Values, name: str, value: str | Unclear, line: int) -> None:
        earlier = values.get(name, "")
        if str(earlier).strip() and _field(name) not in (None, "depot"):
            if not str(value).strip():
                return
            if not _agree(earlier, value):
                value = Unclear(f"line {line}: {quoted(name)} is given twice")
        values[name] = value

    def store_data(self, values: Values, tag: str, data: Element, line: int) -> None:
        """From a <data> that has more than a key and text."""
        name = self.name(tag, required(data.attrib, "key", "data", line), line)
        self.store(values, name, self._value(data, name, line), line)
        if (label := data.find("*/NodeLabel")) is not None:  # yEd's drawing of the vertex
            values.setdefault("label", "".join(_own_texts(label)))

    def _value(self, element: Element, name: str, line: int) -> str | Unclear:
        """Its own text, or else the one text inside it."""
        for remark in element.findall("desc"):  # GraphML's own tag for a comment
            remark.text = None
        pieces, inner = _own_texts(element), list(element.iter())[1:]
        own = "".join(pieces)
        texts = [text for text in element.itertext() if text.strip()]
        if not _field(name):
            return texts[0] if len(texts) == 1 else own
        marks = [(k, v) for e in element.iter() for k, v in e.items() if k not in ("key", "id")]
        marks = [(k, v) for k, v in marks if not k.startswith(("xml:", "xmlns"))]
        rivals = [piece for piece in pieces if piece.strip()] or texts
        if len(rivals) > 1 or (not rivals and any(c.isdigit() for _, v in marks for c in v)):
            where = f"the text of the <{element.tag}>"
            return Unclear(f"line {line}: the value of {quoted(name)} is unclear; make it {where}")
        self.unused["XML attributes"].update(dict.fromkeys(k for k, _ in marks))
        if element.find("desc") is not None:
            self.unused["XML elements"]["desc"] = None
        if own.strip() or not texts:
            self.unused["XML elements"].update(dict.fromkeys(e.tag for e in inner))
            return own
        return texts[0]

    def store_stray(
        self, values: Values, tag: str, name: str, value: str | Element, line: int
    ) -> None:
        """An XML attribute or an element that GraphML does not define, once all <data> are in."""
        if (tag, name) not in self._stand_ins:
            self._stand_ins[tag, name] = self._stand_in(tag, name)
        if (known := self._stand_ins[tag, name]) and not str(values.get(known, "")).strip():
            values[known] = value if isinstance(value, str) else self._value(value, known, line)
        elif not known or values[known] != value:
            self.unused["XML attributes" if isinstance(value, str) else "XML elements"][name] = None

    def _stand_in(self, tag: str, name: str) -> str | None:
        """It is read if it names a field, and no key calls that field something else."""
        field = _field(name)
        if field not in _FIELDS.get(tag, ()):
            return None
        declared = [n for (scope, _), n in self._names.items() if scope in (tag, "all")]
        rivals = [n for n in declared if _field(n) == field] or [name]
        return next((n for n in rivals if n.casefold() == name.casefold()), None)

    def report(self) -> None:
        if self._undeclared:
            key, line = next(iter(self._undeclared.items()))
            more = f", nor {n:,} more" if (n := len(self._undeclared) - 1) else ""
            warn(f"line {line}: no <key> has the id {quoted(key)}{more}; an id is read as the name")
        for what, names in self.unused.items():
            warn_unused(what, names)

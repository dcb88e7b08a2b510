"""XML as a stream of events, with its lines counted and with no entities."""

import re
from collections.abc import Callable
from xml.parsers import expat

from treecvrp.errors import InputError
from treecvrp.formats.foreign import XML_ROOTS, not_read
from treecvrp.formats.text import STRAY_BYTE

# Stray bytes pass through the parser as private characters.
_DISGUISE = {byte: byte - 0xDC00 + 0x10FE00 for byte in range(0xDC80, 0xDD00)}
_UNDO = {new: old for old, new in _DISGUISE.items()}
_SLICE = 2**20

Start = Callable[[str, dict[str, str]], object]


class Events:
    def __init__(self, text: str) -> None:
        self._text = text
        self._start = len(text) - len(text.lstrip())
        self._above = text.count("\n", 0, self._start)
        self._has_strays = not text.isascii() and STRAY_BYTE.search(text) is not None
        self._parser = expat.ParserCreate()
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.SkippedEntityHandler = self._skip_entity
        self.skipped: dict[str, None] = {}
        """Entities that only an external DTD could define. None is ever opened."""
        self._parser.buffer_text = True

    def line(self) -> int:
        return self._above + self._parser.CurrentLineNumber

    def _refuse_entity(self, *_: object) -> None:
        raise InputError(f"line {self.line()}: XML entity declarations are not accepted")

    def _skip_entity(self, name: str, _: object) -> None:
        self.skipped[f"&{name};"] = None

    def send_to(
        self,
        start: Start,
        end: Callable[[str], object],
        text: Callable[[str], object],
    ) -> None:
        """From the next event on."""

        def start_undone(tag: str, attributes: dict[str, str]) -> None:
            start(tag, {name: value.translate(_UNDO) for name, value in attributes.items()})

        def text_undone(piece: str) -> None:
            text(piece.translate(_UNDO))

        self._parser.StartElementHandler = start_undone if self._has_strays else start
        self._parser.EndElementHandler = end
        self._parser.CharacterDataHandler = text_undone if self._has_strays else text

    def run(self) -> None:
        parser, text = self._parser, self._text
        try:
            for i in range(self._start, len(text), _SLICE):
                piece = text[i : i + _SLICE]
                parser.Parse(piece.translate(_DISGUISE) if self._has_strays else piece, False)
            parser.Parse("", True)
        except expat.ExpatError as error:
            if re.search(r"(?i)<html\b", text[self._start : self._start + 1000]):
                raise InputError(not_read(XML_ROOTS["html"])) from None
            where = f"line {self._above + error.lineno}, column {error.offset + 1}"
            cause = expat.ErrorString(error.code)
            raise InputError(f"the XML is broken: {cause}: {where}") from None
        finally:  # the handlers' owner holds us, and should not have to wait for the collector
            parser.StartElementHandler = parser.EndElementHandler = None
            parser.CharacterDataHandler = parser.EntityDeclHandler = None
            parser.SkippedEntityHandler = None

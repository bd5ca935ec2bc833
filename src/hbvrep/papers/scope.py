"""What the names in a paper's config may mean, with errors that say where a wrong one stands."""

from collections.abc import Collection, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from hbvrep.errors import InputError, unknown
from hbvrep.model.document import Document, Key, located
from hbvrep.model.expression import Expr, names, substitute, to_text
from hbvrep.model.file import bind
from hbvrep.model.guards import check_constants, check_size
from hbvrep.model.parser import parse
from hbvrep.model.relation import parse_relation
from hbvrep.model.spelling import declared_as


@dataclass(frozen=True)
class Scope:
    """A place in a config file, and the paper's formulas."""

    document: Document
    key: Key = ()
    formulas: Mapping[str, Expr] = field(default_factory=dict)
    folder: Path = Path()  # the paper's, against which a file that it names is found

    def __call__(self, *key: str | int) -> "Scope":
        return replace(self, key=(*self.key, *key))

    def error(self, cause: str) -> InputError:
        return self.document.error(self.key, cause)

    def here(self) -> AbstractContextManager[None]:
        return located(self.document, *self.key)

    def pick(self, what: str, name: str, known: Collection[str]) -> str:
        """`name` as it is spelled in `known`."""
        if (found := declared_as(name, known)) is None:
            raise self.error(unknown(what, name, known))
        return found

    def picks(self, what: str, given: Collection[str], known: Collection[str]) -> list[str]:
        return [
            self(name if isinstance(given, dict) else i).pick(what, name, known)
            for i, name in enumerate(given)
        ]

    def expression(self, text: str, known: Collection[str]) -> str:
        """`text` with the formulas written out, and every other name one of `known`."""
        with self.here():
            return self._bound(parse(text), known)

    def relation(self, text: str, known: Collection[str]) -> str:
        with self.here():
            left, sign, right = parse_relation(text)
            return f"{self._bound(left, known)} {sign} {self._bound(right, known)}"

    def _bound(self, expr: Expr, known: Collection[str]) -> str:
        formulas = {name: formula for name, formula in self.formulas.items() if name not in known}
        spelled, used = _spelled(expr, (*known, *formulas))
        return _written_out(
            spelled, tuple((name, formulas[name]) for name in used if name in formulas), tuple(known)
        )


# Claims are resolved again under each reading, mostly to the same text.
@lru_cache(maxsize=4096)
def _spelled(expr: Expr, known: tuple[str, ...]) -> tuple[Expr, tuple[str, ...]]:
    spelled = bind(expr, known)
    return spelled, names(spelled)


@lru_cache(maxsize=4096)
def _written_out(expr: Expr, formulas: tuple[tuple[str, Expr], ...], known: tuple[str, ...]) -> str:
    written_out = substitute(expr, dict(formulas))
    check_size(written_out)
    check_constants(written_out, {})
    text = to_text(bind(written_out, known))
    parse(text)  # jobs read it back, so it must be within the parser's limits too
    return text

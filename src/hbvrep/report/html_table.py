"""The tables in a notebook's HTML output, without anything that could run or be fetched."""

from html import escape
from html.parser import HTMLParser

from markupsafe import Markup

from hbvrep.report.markdown import TABLE_END, TABLE_START

_INNER = ("caption", "thead", "tbody", "tfoot", "tr", "th", "td", "p")


class _Cleaner(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.kept: list[str] = []
        self.in_code = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.in_code = tag in ("script", "style")
        if tag == "table":
            self.kept.append(TABLE_START)
        elif tag in _INNER:
            spans = (f' {key}="{escape(n)}"' for key, n in attrs if key in ("colspan", "rowspan") and n)
            self.kept.append(f"<{tag}{''.join(spans)}>")

    def handle_endtag(self, tag: str) -> None:
        self.in_code = False
        if tag == "table":
            self.kept.append(TABLE_END)
        elif tag in _INNER:
            self.kept.append(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        if not self.in_code:
            self.kept.append(escape(data))


def tables_in(html: str) -> Markup | None:
    """None where the HTML has no table."""
    cleaner = _Cleaner()
    cleaner.feed(html)
    cleaner.close()
    return Markup("".join(cleaner.kept)) if TABLE_START in cleaner.kept else None

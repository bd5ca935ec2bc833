"""HTML with MathML as Typst source, so that the PDF and the site share their templates.

Every text becomes a string literal and every tag a call of a function in article.typ, so that nothing
that a user wrote is ever read as markup or as code.
"""

import re
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder

_VOID = ("img", "br", "wbr", "hr")
_BLOCKS = {"p", "div", "section", "header", "aside", "ul", "ol", "dl", "table", "figure", "pre", "details"}
_BLOCKS |= {"h1", "h2", "h3", "h4", "img", "figcaption"}
_CALLS = {"p": "para", "em": "emph", "cite": "emph", "strong": "strong", "sub": "sub", "sup": "super"}
_CALLS |= {tag: tag for tag in ("h1", "h2", "h3", "h4", "aside", "figcaption")} | {"figure": "plate"}
_STYLES = ("quiet", "label", "abstract", "finding", "title-block")
_SENTENCE = 36  # characters, past which a cell wraps
_SCRIPTS = {"msub": "b", "msup": "t", "msubsup": "bt", "munder": "b", "mover": "t", "munderover": "bt"}


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tree.start(tag, {key: value or "" for key, value in attrs})
        if tag in _VOID:
            self.tree.end(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag not in _VOID:
            self.tree.end(tag)

    def handle_data(self, data: str) -> None:
        self.tree.data(data)


def to_typst(html: str) -> str:
    """One expression of Typst's code mode."""
    reader = _Reader()
    reader.feed(f"<div>{html}</div>")
    reader.close()
    return _element(reader.tree.close())


def _string(text: str) -> str:
    return '"' + re.sub(r'["\\\x00-\x1f]', lambda sign: f"\\u{{{ord(sign[0]):x}}}", text) + '"'


def _inside(node: Element) -> str:
    """The node's children. As in a browser, spaces collapse, and vanish beside a block."""

    def text(raw: str | None, before: Element | None, after: Element | None) -> list[str]:
        words = re.sub(r"[ \t\r\n]+", " ", raw or "")
        edge = node.tag in (*_BLOCKS, "li", "dd", "dt", "td", "th")
        if edge if before is None else before.tag in _BLOCKS:
            words = words.lstrip(" ")
        if edge if after is None else after.tag in _BLOCKS:
            words = words.rstrip(" ")
        return [_string(words)] if words else []

    children: list[Element | None] = [*node, None]
    pieces = text(node.text, None, children[0])
    for child, following in zip(node, children[1:], strict=True):
        pieces += [_element(child), *text(child.tail, child, following)]
    return f"seq({', '.join(pieces)})"


def _each(nodes: list[Element]) -> str:
    return "".join(f"{_inside(node)}, " for node in nodes)


def _element(node: Element) -> str:
    tag, classes = node.tag, node.get("class", "").split()
    if tag in ("summary", "wbr") or "screen-only" in classes:
        return "none"
    if tag == "math":
        return f"${_maths(node)}$"
    if "equation" in classes:
        return f"formula({''.join(f'$display({_maths(term)})$, ' for term in node.iter('math'))})"
    if tag in ("code", "pre"):
        return f"{tag}({_string(''.join(node.itertext()))})"
    if tag == "img":
        return f"picture({_string(node.attrib['src'])}, {_string(node.get('alt', ''))})"
    if tag in ("ul", "ol", "dl"):
        return f"{tag}({_each([item for item in node if item.get('class') != 'screen-only'])})"
    if tag == "table":
        return _table(node)
    if tag == "br":
        return "linebreak()"
    if {"badge", "mark"} & set(classes):
        return f"badge({_string(classes[1])}, {_inside(node)})"
    if tag == "a" and node.attrib["href"].startswith("https://"):
        return f"link({_string(node.attrib['href'])}, {_inside(node)})"
    source = _inside(node)
    for style in (name for name in classes if name in _STYLES):
        source = f"style-{style}({source})"
    return f"{_CALLS[tag]}({source})" if tag in _CALLS else source


def _table(node: Element) -> str:
    """Columns of sentences share the width that the others leave."""
    rows = [list(row) for row in node.iter("tr")]
    sizes = [
        [len(" ".join("".join(cell.itertext()).split())) for cell in column]
        for column in zip(*rows, strict=True)
    ]
    widths = "".join(f"{_width(column, max(map(max, sizes)) > _SENTENCE)}, " for column in sizes)
    sides = "".join("right, " if "right" in cell.get("style", "") else "left, " for cell in rows[0])
    return f"grid-of(({widths}), ({sides}), {''.join(map(_each, rows))})"


def _width(sizes: list[int], beside_sentences: bool) -> str:
    if max(sizes) > _SENTENCE:
        return f"{min(max(sizes), 120)}fr"
    return "6.5em" if beside_sentences and sizes[0] > 14 else "auto"  # such a heading can wrap


def _maths(node: Element) -> str:
    tag, text, parts = node.tag, node.text or "", [_maths(child) for child in node]
    if tag == "mn" and re.fullmatch(r"\d+(\.\d+)?", text):
        return text
    if tag in ("mi", "mo", "mn", "mtext"):
        if len(text) != 1 or tag == "mtext":
            return f"op({_string(text)})" if tag == "mo" else _string(text)
        sign = f"#symbol({_string(text)});"
        return f"upright({sign})" if node.get("mathvariant") == "normal" else sign
    if tag == "mspace":
        return "thin" if node.get("width", "").startswith("0") else "quad"
    if tag in _SCRIPTS:
        scripts = (f"{place}: {part}" for place, part in zip(_SCRIPTS[tag], parts[1:], strict=True))
        return f"attach({parts[0]}, {', '.join(scripts)})"
    if tag == "mfrac":
        return f"frac({', '.join(parts)})"
    if tag == "mroot":
        return f"root({parts[1]}, {parts[0]})"
    if tag in ("mtable", "mtr"):
        return f"mat(delim: #none, align: #left, {'; '.join(parts)})" if tag == "mtable" else ", ".join(parts)
    row = " ".join(parts) or '""'
    if tag == "msqrt":
        return f"sqrt({row})"
    return f"lr({row})" if len(node) and node[0].get("fence") and node[0].get("stretchy") != "false" else row

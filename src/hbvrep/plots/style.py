"""The one style of every figure: colours, labels and panels."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from hbvrep.model.typeset import name_latex

# Okabe and Ito's colour-blind-safe palette without its yellow, then colours from Paul Tol's muted one.
PALETTE = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#332288",
    "#882255",
    "#44AA99",
    "#999933",
    "#117733",
)
INK, GREY, NEGATIVE = "#222222", "#8A8A8A", "#B2182B"
MARKERS = "os^DX<>pP*"  # no "v", which marks a negative value
DASHES: tuple[Any, ...] = ("-", (0, (5, 2)), (0, (1.2, 1.5)), (0, (6, 1.5, 1, 1.5)), (0, (3, 1, 1, 1, 1, 1)))
COLOUR_MAP = "viridis"
WIDTH = 7.2  # inches, a journal's two columns

mpl.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 9,
        "axes.titlelocation": "left",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.linewidth": 0.7,
        "axes.formatter.limits": (-3, 5),
        "axes.formatter.useoffset": False,
        "axes.formatter.use_mathtext": True,
        "axes.prop_cycle": mpl.rcsetup.cycler(color=PALETTE),
        "lines.linewidth": 1.5,
        "legend.frameon": False,
        "legend.fontsize": 8,
        "legend.handlelength": 2.8,
        "xtick.labelsize": 8,
        "ytick.labelsize": 8,
        "grid.color": "#E3E3E3",
        "image.cmap": COLOUR_MAP,
        "figure.constrained_layout.use": True,
        "pdf.fonttype": 42,
    }
)


def literal(text: str) -> str:
    """Users' text, which Matplotlib must not read as mathematics."""
    return text.replace("$", r"\$")


def symbol(name: str) -> str:
    return f"${name_latex(name)}$" if name.isidentifier() else literal(name)


@dataclass(frozen=True)
class Style:
    """A paper's look. A state keeps its colour in every figure, by its place in `names`."""

    names: Sequence[str] = ()
    labels: Mapping[str, str] = field(default_factory=dict)
    time_unit: str | None = None

    def colour(self, name: str) -> str:
        return PALETTE[self.names.index(name) % len(PALETTE)] if name in self.names else INK

    def label(self, name: str) -> str:
        if name == "t":
            return f"Time $t$ ({literal(self.time_unit or 'model units')})"
        meaning = literal(self.labels.get(name, ""))
        return f"{meaning[:1].upper()}{meaning[1:]} {symbol(name)}".strip()


def panels(
    count: int, columns: int | None = None, height: float = 2.4, **options: Any
) -> tuple[Figure, list[Any]]:
    """A figure with `count` axes in reading order."""
    columns = columns or (count if count < 4 else 2 if count == 4 else 3)
    rows = math.ceil(count / columns)
    size = (5.2, 3.4) if count == 1 else (WIDTH, height * rows + 0.4)
    figure = Figure(figsize=size)
    return figure, [figure.add_subplot(rows, columns, i + 1, **options) for i in range(count)]


def letter(axes: Sequence[Any], titles: Sequence[str] = (), y: float | None = None) -> None:
    """Title each panel, after its letter if there are several. A fixed height `y` is quicker to lay out."""
    for i, ax in enumerate(axes):
        mark = f"({ascii_lowercase[i % 26]}) " if len(axes) > 1 else ""
        ax.set_title(f"{mark}{titles[i] if titles else ''}", y=y)


def legend(figure: Figure, entries: Mapping[str, Any], columns: int | None = None) -> None:
    """One legend: in the cells that the panels leave empty if it fits there, or else under them."""
    widest = max(map(len, entries)) + 8
    if not columns and (room := _empty_cells(figure)):
        inches = room.size * figure.get_size_inches()
        if widest < 18.5 * inches[0] and len(entries) < 4.5 * inches[1]:
            key = figure.legend(list(entries.values()), list(entries), loc="center", bbox_to_anchor=room)
            key.set_in_layout(False)
            return
    columns = columns or max(1, min(len(entries), int(figure.get_figwidth() * 18.5 // widest)))
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=columns)


def _empty_cells(figure: Figure) -> Bbox | None:
    """The rest of the last row, if the figure has one plain grid of panels that leaves some."""
    places: list[Any] = [ax.get_subplotspec() for ax in figure.axes]
    if not places or any(
        place is None or place.num1 != i or place.num2 != i for i, place in enumerate(places)
    ):
        return None
    grid = places[-1].get_gridspec()
    filled = len(places) % grid.ncols
    return Bbox([[filled / grid.ncols, 0], [1, 1 / grid.nrows]]) if filled else None


def stamp(figure: Figure, reading: str, values: Mapping[str, float]) -> None:
    """Say above a figure that it is drawn under a reading, which sets these values."""
    changes = ", ".join(f"{symbol(name)} = {value:g}" for name, value in list(values.items())[:3])
    text = f"Not as printed: under the reading “{literal(reading)}”"
    text += f" ({changes}{', …' * (len(values) > 3)})" if values else ""
    title = figure.get_suptitle()
    figure.suptitle(f"{text}\n{title}".strip(), x=0.01, ha="left", size=8.5, style="italic", color=INK)


def style_3d(ax: Any, x: str, y: str, z: str, view: tuple[float, float], zoom: float) -> None:
    """`view` is the elevation and the azimuth, in degrees. The z axis stands on the left in any view."""
    ax.set(xlabel=x, ylabel=y)
    ax.view_init(*view)
    # The layout makes no room for the labels of 3-D axes, so z is named above its axis, inside the panel.
    ax.figure.get_layout_engine().set(w_pad=0.2)
    ax.zaxis.set_ticks_position("lower" if abs(view[1]) < 90 else "upper")
    ax.text2D(0.08, 0.76, z, transform=ax.transAxes, ha="center")
    ax.set_box_aspect((1, 1, 0.72), zoom=zoom)
    ax.tick_params(labelsize=7, pad=-1)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.labelpad = -3
        axis.set_pane_color((1, 1, 1, 0))
        axis.set_major_locator(mpl.ticker.MaxNLocator(4))
    ax.tick_params(axis="z", pad=1)


def surface(ax: Any, mesh: Sequence[Any], z: Any, norm: Any = None) -> None:
    """Each cell is a facet, up to 60 to a side. A facet over several cells is drawn with spikes at a ridge."""
    ax.plot_surface(
        *mesh, z, cmap=COLOUR_MAP, norm=norm, rcount=60, ccount=60, antialiased=False, rasterized=True
    )

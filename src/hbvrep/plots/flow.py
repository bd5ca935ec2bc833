"""A flow diagram: states in a row, transfers between them, and what enters and leaves below."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from hbvrep.analysis.flows import Flow
from hbvrep.model.expression import to_text
from hbvrep.model.typeset import to_latex
from hbvrep.plots.style import INK, Style, literal, symbol

_PITCH, _HALF, _LEVEL = 2.1, 0.36, 0.5  # inches: between states, half a box, and between lanes


def draw_flows(states: Sequence[str], flows: Sequence[Flow], style: Style) -> tuple[Figure, pd.DataFrame]:
    x = {state: i * _PITCH for i, state in enumerate(states)}
    # A transfer to the next state is straight. Every other has its own lane above the row, short ones lowest.
    spans = {f: sorted((x[f.source], x[f.target])) for f in flows if f.source and f.target}
    lanes = sorted(
        (f for f in spans if abs(x[f.target or ""] - x[f.source or ""] - _PITCH) > 1e-9),
        key=lambda f: spans[f][1] - spans[f][0],
    )
    left, right, bottom, top = -1.3, max(x.values()) + 0.9, -1.45, _HALF + _LEVEL * len(lanes) + 0.35
    figure = Figure(figsize=(right - left, top - bottom))
    figure.set_layout_engine("none")
    ax = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(bottom, top))
    ax.set_axis_off()
    for state in states:
        corner, colour = (x[state] - _HALF, -_HALF), style.colour(state)
        ax.add_patch(
            FancyBboxPatch(
                corner,
                2 * _HALF,
                2 * _HALF,
                "round,pad=0,rounding_size=0.08",
                fc=f"{colour}28",
                ec=colour,
                lw=1.6,
            )
        )
        meaning = literal(style.labels.get(state, "")).replace(" ", "\n")
        ax.text(x[state], 0.1 if meaning else 0, symbol(state), ha="center", va="center", size=16)
        ax.text(x[state], -0.2, meaning, ha="center", va="center", size=7, linespacing=0.9)

    def port(flow: Flow, state: str) -> float:
        """Lanes leave a box side by side, in the order in which they don't cross."""
        meeting = [f for f in lanes if state in (f.source, f.target)]
        order = [f for f in meeting if spans[f][1] == x[state]] + [
            f for f in meeting[::-1] if spans[f][0] == x[state]
        ]
        return x[state] + 1.5 * _HALF * ((order.index(flow) + 0.5) / len(order) - 0.5)

    for flow in flows:
        source, target = flow.source, flow.target
        if source and target and flow in lanes:
            a, b, y = port(flow, source), port(flow, target), _HALF + _LEVEL * (lanes.index(flow) + 1) - 0.1
            points, where = (
                [(a, _HALF), (a, y), (b, y), (b, _HALF)],
                (a + (_PITCH / 2 if b > a else -_PITCH / 2), y + 0.15),
            )
        elif source and target:
            points, where = [(x[source] + _HALF, 0), (x[target] - _HALF, 0)], (x[source] + _PITCH / 2, 0.16)
        elif source:
            points, where = [(x[source], -_HALF), (x[source], -1.0)], (x[source], -1.18)
        else:
            at = x[target or ""]
            start = (at - 1.1, 0.0) if at == 0 else (at - 0.95, -0.6)
            points, where = (
                [start, (at - _HALF, start[1] / 2)],
                (at - 0.78, 0.16) if at == 0 else (at - 1.0, -0.76),
            )
        ax.add_patch(
            FancyArrowPatch(path=Path(points), arrowstyle="-|>", mutation_scale=11, color=INK, lw=0.9)
        )
        ax.text(*where, f"${to_latex(flow.rate)}$", ha="center", va="center", size=10.5)
    rows = [(flow.source or "outside", flow.target or "outside", to_text(flow.rate)) for flow in flows]
    return figure, pd.DataFrame(rows, columns=["from", "to", "rate"])

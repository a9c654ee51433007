"""Profiles up the building: shear, drift and torsion."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from rotula.design.stages import Design
from rotula.report.figures.sketch import BLUE, FAINT, FONT, ORANGE, RED, Plate, chart, graphs
from rotula.seismic import static
from rotula.text import Text
from rotula.text.style import Style
from rotula.units import Floats, Kind

LEGEND_COLUMNS, LEGEND_ROW = 3, 0.19  # the second in inches


def pair(storeys: int, lines: int = LEGEND_COLUMNS) -> tuple[Figure, list[Axes]]:
    """Axes for x and for y, taller for a taller building, with room for a legend of so many lines."""
    further_rows = LEGEND_ROW * (math.ceil(lines / LEGEND_COLUMNS) - 1)
    return graphs(min(2.0 + 0.08 * storeys, 3.8) + further_rows, 1, 2, over=0.35 + further_rows)


def profile(axes: Axes, values: Floats, name: str, colour: str = BLUE, *, faint: bool = False) -> None:
    """A storey's value holds over its height."""
    levels = np.repeat(np.arange(len(values) + 1), 2)[1:-1]
    dashes, width = ("--", 1.0) if faint else ("-", 1.6)
    axes.plot(
        np.repeat(values, 2), levels, color=FAINT if faint else colour, linestyle=dashes, linewidth=width, label=name
    )


def limit(axes: Axes, value: float, name: str, colour: str = RED) -> None:
    axes.axvline(value, color=colour, linewidth=1.0, linestyle="-.", label=name)


def finish(figure: Figure, both: Sequence[Axes], style: Style, label: Text, kind: Kind, least: float = 0.0) -> None:
    """One scale for both directions, and one legend above them."""
    most, top = max(axes.dataLim.x1 for axes in both), max(axes.dataLim.y1 for axes in both)
    for axes, axis in zip(both, "xy", strict=True):
        axes.set(xlim=(least, least + 1.08 * (most - least)), ylim=(0, top))
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=(1, 2, 5, 10)))
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=(1, 2, 5, 10)))
        chart(axes, style.heading(Text("{label}, {axis}", label=label, axis=axis), kind), style.say(Text("Level")))
    handles = both[0].get_lines()
    names = [str(line.get_label()) for line in handles]
    figure.legend(handles, names, loc="upper center", ncols=LEGEND_COLUMNS, fontsize=FONT, frameon=False)


def shear_plate(design: Design, style: Style) -> Plate:
    (figure, both), scale = pair(design.frame.storeys), style.scale(Kind.FORCE)
    for axes, direction in zip(both, design.seismic.directions, strict=True):
        profile(axes, direction.shears * scale, style.say(Text("modal, scaled")))
        profile(axes, static.sum_above(direction.static_forces) * scale, style.say(Text("static method")), faint=True)
    finish(figure, both, style, Text("Storey shear"), Kind.FORCE)
    return Plate(Text("Storey shears. The scaled modal ones are used in design."), figure)


def drift_plate(design: Design, style: Style) -> Plate:
    (figure, both), scale = pair(design.frame.storeys), style.scale(Kind.PERCENT)
    for axes, direction in zip(both, design.seismic.directions, strict=True):
        profile(axes, direction.drifts * scale, style.say(Text("modal, scaled")))
        profile(axes, direction.static_drifts * scale, style.say(Text("static method")), faint=True)
        limit(axes, design.building.seismic.drift_limit * scale, style.say(Text("limit")))
    finish(figure, both, style, Text("Drift"), Kind.PERCENT)
    caption = Text("Inelastic drift at the worst column. The modal drift is checked; the static one is for reference.")
    return Plate(caption, figure)


def torsion_plate(design: Design, style: Style) -> Plate:
    figure, both = pair(design.frame.storeys)
    for axes, direction in zip(both, design.seismic.directions, strict=True):
        profile(axes, direction.torsion_ratios, style.say(Text("Torsion ratio")))
        limit(axes, static.TORSION_LIMIT, style.say(Text("irregular beyond this")), ORANGE)
    finish(figure, both, style, Text("Torsion ratio"), Kind.NUMBER, least=1.0)
    return Plate(Text("The larger edge drift over the mean of both edges, with accidental torsion."), figure)

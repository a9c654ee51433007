"""Moment envelopes of the moment girders."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rotula.design.girders import MomentGirder, under_the_analysis
from rotula.design.stages import Design
from rotula.members.girders.stations import CUTS, FACES, SPAN, Stations
from rotula.report.figures.sketch import BLUE, FONT, INK, RED, Plate, chart, graphs
from rotula.text import Text
from rotula.text.style import Style
from rotula.units import Floats, Kind

MOST_ENVELOPES = 4


def envelope(stations: Stations, member: int, design: Design) -> tuple[Floats, Floats]:
    """The largest and the least moment at each station, over every combination."""
    (gravity,), (lateral,) = under_the_analysis(design.frame, stations, [member], design.actions).moments()
    return (gravity + lateral).max(axis=0), (gravity - lateral).min(axis=0)


def _draw(axes: Axes, stations: Stations, member: int, design: Design, style: Style) -> None:
    x, scale = stations.x * style.scale(Kind.LENGTH), style.scale(Kind.MOMENT)
    most, least = (bound * scale for bound in envelope(stations, member, design))
    clear = FACES.start + np.argsort(x[FACES.start :], kind="stable")
    words = style.say(Text("envelope of Mu"))
    axes.fill_between(x[clear], least[clear], most[clear], facecolor=f"{BLUE}30", edgecolor=BLUE, label=words)
    for strength, named in ((stations.sagging * scale, True), (-stations.hogging * scale, False)):
        words = style.say(Text("φMn at the cut") if stations.cut.c else Text("φMn at the face"))
        axes.plot(x[SPAN], strength[SPAN], color=RED, linewidth=0.9, label="φMn" if named else None)
        axes.plot(x[CUTS], strength[CUTS], "D", color=RED, markersize=3, label=words if named else None)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.set_xlim(0, x[1])
    axes.invert_yaxis()
    axes.locator_params(nbins=5)
    axes.yaxis.set_major_locator(MaxNLocator(5))
    chart(axes, style.heading("x", Kind.LENGTH), style.heading("M", Kind.MOMENT))


def envelope_plates(design: Design, ratios: Floats, style: Style) -> list[Plate]:
    """Of the worst girder of each section in each direction, the worst few."""
    frame, known = design.frame, np.nan_to_num(ratios).round(9)
    worst: dict[object, tuple[int, Stations]] = {}
    for girder, members in zip(design.girders, frame.girders_of_type, strict=True):
        if isinstance(girder, MomentGirder):
            for member in members.tolist():
                group = frame.places[member].group
                if group not in worst or known[member] > known[worst[group][0]]:
                    worst[group] = (member, girder.stations)
    drawn = sorted(worst.values(), key=lambda pair: -known[pair[0]])[:MOST_ENVELOPES]
    if not drawn:
        return []
    rows = math.ceil(len(drawn) / 2)
    figure, panels = graphs(1.9 * rows + 0.3, rows, min(len(drawn), 2), over=0.25, under=0.3)
    for axes, (member, stations) in zip(panels, drawn, strict=False):
        _draw(axes, stations, member, design, style)
        axes.set_title(style.say(frame.places[member].text), fontsize=FONT, color=INK, parse_math=False, y=1)
    for axes in panels[len(drawn) :]:
        axes.set_axis_off()
    handles, names = panels[0].get_legend_handles_labels()
    figure.legend(handles, names, loc="lower center", ncols=3, fontsize=FONT, frameon=False)
    caption = Text(
        "Moment envelopes of the most stressed girders, drawn on the tension side, against the strength of the "
        "section. Lateral buckling is checked apart."
    )
    return [Plate(caption, figure)]

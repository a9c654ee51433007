"""Options side by side: bare against composite, or any others."""

from matplotlib.axes import Axes

from rotula.costs.prices import ITEMS, SHOP_ITEMS
from rotula.costs.takeoff import MEMBERS, ROLES
from rotula.design.cells import fixed
from rotula.report.figures import storeys
from rotula.report.figures.sketch import BLUE, FAINT, FONT, GREEN, INK, ORANGE, Plate, chart, sheet
from rotula.studies.compare import Comparison
from rotula.text import Text
from rotula.text.style import Style
from rotula.units import Kind

_COLOURS = (BLUE, ORANGE, GREEN, "#8db8de", "#7d5ba6", "#d8b62f", FAINT, "#8c5a3c", INK)
_LONGEST_NAME = 28
_DRAWN_WITH = {"steel": tuple(SHOP_ITEMS), "deck": ("split_deck", "roof_sheet")}  # the budget has each on its own


def _names(comparison: Comparison, style: Style) -> list[str]:
    """A long name keeps its two ends, where names differ."""
    found = []
    for option in comparison.buildings:
        name = style.say(option.label)
        name = name if len(name) <= _LONGEST_NAME else f"{name[:10]}…{name[11 - _LONGEST_NAME :]}"
        found.append(name if option.result.passed else f"{name}\n({style.say(Text('does not pass'))})")
    return found


def _stacked(axes: Axes, names: list[str], parts: dict[str, list[float]], title: str) -> None:
    """A bar for each option, in parts, with its total at the end."""
    totals = [0.0] * len(names)
    for (part, values), colour in zip(parts.items(), _COLOURS, strict=False):
        if any(values):
            axes.barh(range(len(names)), values, 0.6, totals, color=colour, label=part)
            totals = [total + value for total, value in zip(totals, values, strict=True)]
    for row, total in enumerate(totals):
        axes.annotate(fixed(total, 0), (total, row), (4, 0), textcoords="offset points", va="center", fontsize=FONT)
    axes.set_yticks(range(len(names)), names, parse_math=False)
    axes.set(xlim=(0, 1.2 * max(totals) or 1), ylim=(len(names) - 0.5, -0.5))
    axes.xaxis.set_major_formatter(lambda value, _: fixed(value, 0))
    axes.locator_params(axis="x", nbins=4)
    chart(axes, title, "")
    axes.legend(fontsize=FONT - 1, frameon=False, loc="upper left", bbox_to_anchor=(1, 1.1), labelspacing=0.2)


def cost_plate(comparison: Comparison, style: Style) -> Plate:
    results, names = [option.result for option in comparison.buildings], _names(comparison, style)
    figure, (cost, steel) = sheet(2 * (0.9 + 0.4 * max(len(results), 2)), 2)
    items = {}
    for key in (key for key in ITEMS if not any(key in parts for parts in _DRAWN_WITH.values())):
        parts = (key, *_DRAWN_WITH.get(key, ()))
        items[style.say(ITEMS[key].label)] = [sum(map(result.cost.of, parts)) for result in results]
    _stacked(cost, names, items, style.heading(Text("Cost"), Kind.MONEY))
    scale, takeoffs = style.scale(Kind.MASS), [result.takeoff for result in results]
    masses = {style.say(ROLES[role]): [takeoff.mass_of(role) * scale for takeoff in takeoffs] for role in MEMBERS}
    masses[style.say(Text("Plates and braces"))] = [
        (takeoff.total_steel_mass - takeoff.steel_mass) * scale for takeoff in takeoffs
    ]
    _stacked(steel, names, masses, style.heading(Text("Steel"), Kind.MASS))
    return Plate(Text("Cost and steel of each option."), figure)


def drifts_plate(comparison: Comparison, style: Style) -> Plate:
    results, scale = [option.result for option in comparison.buildings], style.scale(Kind.PERCENT)
    limits = sorted({result.design.building.seismic.drift_limit for result in results})
    figure, both = storeys.pair(max(result.design.frame.storeys for result in results), len(results) + len(limits))
    for along, axes in enumerate(both):
        for number, (result, name) in enumerate(zip(results, _names(comparison, style), strict=True)):
            drifts = result.seismic.directions[along].drifts * scale
            storeys.profile(axes, drifts, name.replace("\n", " "), _COLOURS[number % len(_COLOURS)])
        for limit in limits:
            storeys.limit(axes, limit * scale, style.say(Text("limit")))
    storeys.finish(figure, both, style, Text("Drift"), Kind.PERCENT)
    return Plate(Text("Inelastic drift of each option."), figure)

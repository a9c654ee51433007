"""A supplier's catalogue of sections: standard names, or its own names with their sizes."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from rotula.errors import InputError
from rotula.inputs import quantities
from rotula.inputs.files import ListFile, Origin, beside
from rotula.members.listed import agrees_in_mass
from rotula.sections import catalogue
from rotula.sections.shapes import STEEL_DENSITY, Listed, Shape
from rotula.text import Text
from rotula.units import MM, Kind

if TYPE_CHECKING:
    from rotula.inputs.sheets import Row

COLUMNS = {
    "name": ("section", "shape", "nombre", "perfil", "seccion", "designacion"),
    "type": ("tipo",),
    "d": ("h", "depth", "peralte", "altura"),
    "bf": ("b", "width", "ancho"),
    "tw": ("t", "e", "alma", "espesor"),
    "tf": ("patin", "ala"),
}
# One of these that cannot be read is named as unused, and does not cost the list its section.
_OPTIONAL = {
    "lip": (Kind.SIZE, ("c", "labio", "pestana", "rigidizador", "ceja")),
    "mass": (Kind.MASS_PER_LENGTH, ("weight", "peso", "masa", "p")),
    "area": (Kind.AREA, ("a", "ag")),
    "ix": (Kind.INERTIA, ("i", "ixx", "inertia", "inercia")),
}
_COLD_FORMED = r"\b(tubos?|tubular(es)?|tuberia|tubes?|tubing|hss|[rs]hs|en frio|cold.formed)\b"
# The first pattern that a type matches gives its series. A plain box may be welded from plates, or be a tube.
_TYPES = (
    (r"^(2 ?g|doble g|cajon (de )?2 ?g)\b", "2G"),
    (r"^(2 ?[cu]|doble [cu]|cajon (de )?2 ?[cu])\b", "2C"),
    (r"^((perfil|correa) )?g$|^correa$|^lipped channel$", "G"),
    (r"^((perfil|canal) )?[cu]$|^canal$|^channel$", "C"),
    (r"^((viga|perfil) )?[ih]( armad[ao]| soldad[ao])?$", "I"),
    (rf"{_COLD_FORMED}|^(cuadrado|rectangular|square|t[cr])$", "HSS"),
    (r"(?=.*\b(box|cajon|caja)\b).*\b(welded|plates?|built|soldad[oa]|armad[oa]|placas?|planchas?)\b", "BOX"),
    (r"^(box|cajon|caja)$", "box"),
)
SAME_SIZE = 0.08  # lists round their sizes, and a tube's design wall is 7 % under its nominal one
_SIZES = {"I": ("d", "bf", "tw", "tf"), "G": ("d", "bf", "lip", "tw"), "2G": ("d", "bf", "lip", "tw")}


def own_shapes(origin: Origin, log: list[ListFile] | None = None) -> dict[str, Shape]:
    """Those of the catalogue that the building file names, by normalised name."""
    steel = origin.data.get("steel")
    name = steel.get("catalogue") if isinstance(steel, Mapping) else None
    return read_catalogue(beside(origin.folder, name), log) if isinstance(name, str) else {}


def read_catalogue(path: Path, log: list[ListFile] | None = None) -> dict[str, Shape]:
    from rotula.inputs.sheets import read_sheet

    shapes: dict[str, Shape] = {}
    sheet = read_sheet(path, COLUMNS | {column: others for column, (_, others) in _OPTIONAL.items()}, "name", log)

    def add(row: "Row") -> None:
        given = {column: _optional(row, column) for column in _OPTIONAL}
        lip = given.pop("lip")
        listed = Listed(**given)
        shape = _as_listed(_shape(row, lip, listed, row.title), listed)
        for name in (shape.name, row.text("name")):
            if _unlisted(shapes.setdefault(catalogue.normalised(name), shape)) != _unlisted(shape):
                message = Text('"{name}" is listed twice with different sizes. Keep one.', name=shape.name)
                raise InputError.at("name", message)

    sheet.parse(add)
    return shapes


def _unlisted(shape: Shape) -> Shape:
    return replace(shape, mass=0.0, listed=None)


def _optional(row: "Row", column: str) -> float:
    """In SI units, or else zero. A weight may be that of a whole bar, as in "Peso (kg/6m)"."""
    if column not in row.cells:
        return 0.0
    with suppress(InputError):
        if (figure := _measure(row, column, _OPTIONAL[column][0])) > 0:
            return figure
    row.cells.read.discard(column)
    return 0.0


def _measure(row: "Row", column: str, kind: Kind) -> float:
    """In SI units. The cell's own unit holds, and else the heading's."""
    value, unit = row.amount(column) if column in row.units else (0.0, "")
    unit, bar = quantities.folded(unit) or row.units.get(column), 1.0
    if not unit:
        message = Text('Give this column, with its unit in the heading: "{name} (mm)".', name=column)
        raise InputError.at(column, message)
    if column in row.units and quantities.folded(unit) == dict(row.units)[column]:
        row.units.read.add(column)
    if whole := re.fullmatch(r"(.*/) ?([1-9]\d*) ?(m|ft)", unit):
        unit, bar = whole[1] + whole[3], float(whole[2])
    return value * quantities.unit_size(unit, kind) / bar


def _as_listed(shape: Shape, listed: Listed) -> Shape:
    """The list's weight is used where it is believable. All its figures are checked with the building."""
    if not any(listed):
        return shape
    return replace(shape, listed=listed, mass=listed.mass if agrees_in_mass(shape, listed.mass) else shape.mass)


def _shape(row: "Row", lip: float, listed: Listed, title: str) -> Shape:
    name = row.text("name")[:80]
    if not name:
        raise InputError.at("name", Text("This key is missing. Add it."))
    try:
        standard = catalogue.shape(name)
    except InputError:
        if not row.cells.keys() & {"d", "bf", "tw", "tf"}:
            raise
        return _from_sizes(row, name, lip, listed, title)
    # A standard name keeps its published properties, unless the row says that it is another kind of section.
    with suppress(InputError):
        own = _from_sizes(row, name, lip, listed, title)
        welded_in_name_only = standard.make == "plates" and own.make == "cold_formed"
        if welded_in_name_only or (standard.make == "sheet" and own.make != "sheet"):
            return own
        pairs = ((getattr(own, size), getattr(standard, size)) for size in ("d", "bf", "tw", "tf"))
        if not all(math.isclose(*pair, rel_tol=SAME_SIZE) for pair in pairs):
            message = Text("its sizes are not those of {name}, which are used. To use its own, rename it.", name=name)
            row.doubts.append(message)
    row.cells.read.difference_update(("d", "bf", "tw", "tf", "lip"))  # its name gives its sizes
    if standard.family == "box" and standard.make == "plates" and not standard.fill and "type" not in row.cells:
        sizes = [standard.d, standard.bf, standard.tw]
        if not _is_welded(row, sizes, listed, title):
            return replace(_named("HSS", sizes), name=name)
    return standard


def _named(series: str, sizes: list[float]) -> Shape:
    return catalogue.shape(series + "x".join(f"{size / MM:.4f}" for size in sizes))


def _from_sizes(row: "Row", name: str, lip: float, listed: Listed, title: str) -> Shape:
    written = quantities.folded(row.text("type")) or ("i" if "tf" in row.cells else "")
    series = next((series for pattern, series in _TYPES if re.search(pattern, written)), None)
    if series is None:
        message = Text("Say what this section is in a column headed type: I, welded box, tube, G, C, 2G or 2C.")
        raise InputError.at("type", message)

    def size(column: str) -> float:
        return lip if column == "lip" and lip else _measure(row, column, Kind.SIZE)

    sizes = [size(column) for column in _SIZES.get(series, ("d", "bf", "tw"))]
    if series != "I" and "tf" in row.cells:
        same_size = (row.units.get("tf") or row.amount("tf").unit) and math.isclose(size("tf"), sizes[-1])
        if not (same_size or row.amount("tf") == row.amount("tw")):
            raise InputError.at("tf", Text("A box has one wall thickness. Leave tf empty."))
    if series == "box":
        series = "BOX" if _is_welded(row, sizes, listed, title) else "HSS"
    return replace(_named(series, sizes), name=name)


def _is_welded(row: "Row", sizes: list[float], listed: Listed, title: str) -> bool:
    """Whether a plain box is four plates. In doubt it is a tube, which is the weaker and is not prequalified."""
    name, (d, bf, wall) = quantities.folded(row.text("name")), sizes
    if 4 * wall >= min(d, bf):
        return True
    if re.search(_COLD_FORMED, f"{quantities.folded(title)}, {name}") or re.match(r"(t[cr]|tub[a-z]*)\W*\d", name):
        return False
    if area := listed.area or listed.mass / STEEL_DENSITY:
        square, rounded = _named("BOX", sizes).area, _named("HSS", sizes).mass / STEEL_DENSITY
        return area > (square + rounded) / 2
    return quantities.folded(row.text("type")) != "box" or bool(re.match("box|cajon", name))

"""The one plastic-section solver: sagging and hogging, full and partial action, cut flanges, overstrength.

A section is a steel part and a slab part, each a stack of rectangles. Heights run up from the bottom of the steel.
The force between the parts is the least that either, or their connection, can carry. Each part then takes the
neutral axis that balances that force, so there is no formula per case.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from rotula.sections.shapes import Shape
from rotula.sections.slabs import Strip

Material = Literal["steel", "concrete", "bars"]

CONCRETE_BLOCK = 0.85  # of fc, AISC 360-22 I1.2a
_BAR_LAYER = 1e-4  # bars are a thin layer of their own area


class Layer(NamedTuple):
    bottom: float
    top: float
    width: float
    tension: float  # strengths, both positive
    compression: float
    material: Material = "steel"

    @property
    def area(self) -> float:
        return (self.top - self.bottom) * self.width


class Block(NamedTuple):
    """A rectangle at uniform stress, positive in compression."""

    bottom: float
    top: float
    width: float
    stress: float
    material: Material

    @property
    def force(self) -> float:
        return (self.top - self.bottom) * self.width * self.stress

    @property
    def height(self) -> float:
        return (self.top + self.bottom) / 2


@dataclass(frozen=True)
class Plastic:
    """A plastic stress distribution. Moment and slab force are magnitudes."""

    moment: float
    slab_force: float  # what the shear connection carries
    steel_axis: float  # height at which the steel's stress changes sign
    slab_axis: float
    blocks: tuple[Block, ...]

    @cached_property
    def tension(self) -> float:
        """The resultant of all that is in tension, which equals that of all in compression."""
        return -sum(block.force for block in self.blocks if block.stress < 0)

    @property
    def lever_arm(self) -> float:
        return self.moment / self.tension


def steel_layers(shape: Shape, stress: float, cut: float = 0.0) -> tuple[Layer, ...]:
    """An I, channel or box bent about its major axis, with `cut` taken off each side of each flange.

    The web and its fillets are as wide as gives exactly the table's area and plastic modulus.
    """
    d, tf = shape.d, shape.tf
    if shape.family == "unequal_I":
        plates = ((0.0, shape.bottom_tf, shape.bottom_bf), (shape.bottom_tf, d - tf, shape.tw), (d - tf, d, shape.bf))
        return tuple(Layer(*plate, stress, stress) for plate in plates)
    clear = d - 2 * tf
    flange = shape.bf
    if shape.make in ("cold_formed", "sheet"):  # round corners: the flanges give way instead
        web = (shape.area * shape.ho / 2 - shape.zx) / (clear * shape.ho / 2 - clear**2 / 4)
        flange, fillet, root = (shape.area - web * clear) / (2 * tf), 0.0, 0.0
    else:
        area, modulus = shape.area - 2 * flange * tf, shape.zx - flange * tf * shape.ho
        root = max(shape.k - tf, 0.0)
        fillet = (modulus - area * clear / 4) / (root * (clear / 2 - root)) if root else 0.0
        web = (area - 2 * fillet * root) / clear
        if web + fillet <= 0:  # a table's rounding can outweigh small fillets
            web, fillet = min(area / clear, 4 * modulus / clear**2), 0.0
    heights = (0.0, tf, tf + root, d - tf - root, d - tf, d)
    widths = (flange - 2 * cut, web + fillet, web, web + fillet, flange - 2 * cut)
    stack = zip(heights, heights[1:], widths, strict=False)
    return tuple(Layer(bottom, top, width, stress, stress) for bottom, top, width in stack if top > bottom)


def concrete_layers(strip: Strip, steel_depth: float) -> tuple[Layer, ...]:
    """The slab's concrete, which carries no tension."""
    slab, strength = strip.slab, CONCRETE_BLOCK * strip.slab.fc
    deck_top = steel_depth + slab.deck_height
    layers = (
        Layer(steel_depth, deck_top, strip.rib_concrete_width, 0.0, strength, "concrete"),
        Layer(deck_top, deck_top + slab.topping, strip.width, 0.0, strength, "concrete"),
    )
    return tuple(layer for layer in layers if layer.area > 0)


def bar_layers(strip: Strip, steel_depth: float, overstrength: float = 1.0) -> tuple[Layer, ...]:
    """The slab's bars, counted in tension only."""
    if not strip.bars_area:
        return ()
    height, strength = steel_depth + strip.slab.bars_height, overstrength * strip.slab.bars_fy
    return (Layer(height - _BAR_LAYER / 2, height + _BAR_LAYER / 2, strip.bars_area / _BAR_LAYER, strength, 0, "bars"),)


def solve(
    steel: Sequence[Layer], slab: Sequence[Layer] = (), *, sagging: bool = True, connection: float = math.inf
) -> Plastic:
    """The plastic moment when the shear connection carries at most `connection`. Layers of a part do not overlap."""
    in_slab = sum(layer.area * (layer.compression if sagging else layer.tension) for layer in slab)
    in_steel = sum(layer.area * (layer.tension if sagging else layer.compression) for layer in steel)
    force = min(connection, in_slab, in_steel)
    slab_compression = force if sagging else -force
    steel_axis, steel_blocks = _balance(steel, -slab_compression, sagging)
    slab_axis, slab_blocks = _balance(slab, slab_compression, sagging)
    blocks = (*steel_blocks, *slab_blocks)
    moment = sum(block.force * block.height for block in blocks)
    return Plastic(moment if sagging else -moment, force, steel_axis, slab_axis, blocks)


def moment_under(layers: Sequence[Layer], compression: float) -> float:
    """The plastic moment about mid-depth, with this axial force. Layers run from the bottom."""
    middle = (layers[0].bottom + layers[-1].top) / 2
    return sum(block.force * (block.height - middle) for block in _balance(layers, compression, True)[1])


def _balance(layers: Sequence[Layer], compression: float, sagging: bool) -> tuple[float, list[Block]]:
    """Start all in tension, and turn layers to compression from the compressed face until the net force is right."""
    ordered = sorted(layers, key=lambda layer: layer.bottom, reverse=sagging)
    missing = compression + sum(layer.area * layer.tension for layer in layers)
    axis = (ordered[0].top if sagging else ordered[0].bottom) if ordered else 0.0
    blocks = []
    for layer in ordered:
        gain = layer.area * (layer.tension + layer.compression)
        share = min(max(missing / gain, 0.0), 1.0) if gain else 0.0
        missing -= share * gain
        turned = share * (layer.top - layer.bottom)
        split = layer.top - turned if sagging else layer.bottom + turned
        if share > 1e-12:
            axis = split
        above, below = (layer.compression, -layer.tension) if sagging else (-layer.tension, layer.compression)
        for bottom, top, stress in ((split, layer.top, above), (layer.bottom, split, below)):
            if stress and top - bottom > 1e-15:
                blocks.append(Block(bottom, top, layer.width, stress, layer.material))
    return axis, blocks


def composite(
    shape: Shape,
    stress: float,
    strip: Strip | None,
    *,
    sagging: bool = True,
    connection: float = math.inf,
    cut: float = 0.0,
    bar_overstrength: float = 1.0,
) -> Plastic:
    """A beam at this steel stress with its slab: the concrete in sagging, the bars in hogging. No strip: bare."""
    slab: tuple[Layer, ...] = ()
    if strip is not None:
        slab = concrete_layers(strip, shape.d) if sagging else bar_layers(strip, shape.d, bar_overstrength)
    return solve(steel_layers(shape, stress, cut), slab, sagging=sagging, connection=connection)


class Resultant(NamedTuple):
    """Of all that is of one material and at one stress."""

    material: str
    area: float
    stress: float
    force: float
    height: float


def resultants(state: Plastic) -> list[Resultant]:
    """From the top down."""
    found = []
    for material, stress in sorted({(block.material, block.stress) for block in state.blocks}):
        blocks = [block for block in state.blocks if (block.material, block.stress) == (material, stress)]
        force = sum(block.force for block in blocks)
        if abs(force) > 1e-6 * state.tension:
            height = sum(block.force * block.height for block in blocks) / force
            found.append(Resultant(material, force / stress, stress, force, height))
    return sorted(found, key=lambda resultant: -resultant.height)

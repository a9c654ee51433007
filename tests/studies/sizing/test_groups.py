"""Sections side by side."""

import numpy as np
import pytest

from rotula.sections import catalogue
from rotula.studies.sizing.groups.group import outdone
from rotula.studies.sizing.groups.shelf import Shelf


def test_a_part_of_a_shelf_keeps_its_order_and_works_each_section_out_once():
    shapes, asked = [catalogue.shape(name) for name in ("W12X14", "IPE300", "W16X26", "IPE200")], []
    whole = Shelf(shapes)

    def depth(shape):
        asked.append(shape.name)
        return shape.d

    part = whole.among(np.array([3, 0, 1]))
    assert part.among(np.array([2, 0])).each("depth", depth).tolist() == pytest.approx([0.3, 0.2])
    asked.clear()
    assert whole.each("depth", depth).tolist() == [shape.d for shape in shapes]
    assert asked == ["W12X14", "W16X26"]
    assert part.named(["IPE300", "W16X26"]).tolist() == [False, False, True]


@pytest.mark.parametrize("seed", range(5))
def test_those_outdone_against_every_pair(seed):
    chance = np.random.default_rng(seed)
    cost, stiffness, strength, classes = chance.integers(0, 6, (4, 60)).astype(float)
    usable = chance.random(60) < 0.7

    def outdoes(rival, own):
        as_good = stiffness[rival] >= stiffness[own] and strength[rival] >= strength[own]
        return usable[rival] and classes[rival] == classes[own] and cost[rival] < cost[own] and as_good

    expected = [any(outdoes(rival, own) for rival in range(60)) for own in range(60)]
    assert outdone(cost, (stiffness, strength), usable, classes).tolist() == expected

"""Partial and varying loads on a span, against the closed forms of any beam table."""

import numpy as np
import pytest

from rotula.frames.spans import Ramp, SpanLoad, superposed

TRIANGLE = SpanLoad(ramps=(Ramp(0.0, 6.0, 0.0, 10.0),))


def test_a_triangular_load():
    assert TRIANGLE.reactions(6) == pytest.approx((10, 20))
    assert TRIANGLE.peak_moment(6) == pytest.approx((6 / 3**0.5, 10 * 36 / (9 * 3**0.5)), rel=5e-3)
    assert TRIANGLE.end_rotations(6) == pytest.approx((7 * 10 * 216 / 360, 8 * 10 * 216 / 360))
    x = np.linspace(0, 6, 7)
    assert TRIANGLE.shear(6, x) == pytest.approx(10 - 10 * x**2 / 12)
    assert TRIANGLE.deflection(6, x) == pytest.approx(10 * x * (7 * 6**4 - 10 * 36 * x**2 + 3 * x**4) / (360 * 6))


def test_two_partial_loads_make_a_uniform_one():
    parts = SpanLoad(ramps=(Ramp(0.0, 2.0, 5.0, 5.0),)) + SpanLoad(ramps=(Ramp(2.0, 6.0, 5.0, 5.0),))
    x = np.linspace(0, 6, 13)
    for effect in ("moment", "shear", "deflection"):
        assert getattr(parts, effect)(6, x) == pytest.approx(getattr(SpanLoad(5), effect)(6, x), abs=1e-9)


def test_a_stretch_its_lumps_and_its_bound():
    assert TRIANGLE.between(3, 6).total(3) == pytest.approx(22.5)
    assert TRIANGLE.lumped().end_rotations(6) == pytest.approx((42, 48))
    assert (TRIANGLE + SpanLoad(2)).levelled().uniform == pytest.approx(12)


def test_many_loads_superposed_give_their_closed_forms():
    loads = [TRIANGLE, SpanLoad(5.0, ((2.0, 9.0),)), SpanLoad(points=((2.0, 3.0), (3.0, 4.0))), SpanLoad()]
    at_mid_span = superposed(loads, lambda load: load.moment(6, [3.0]))[:, 0]
    assert at_mid_span == pytest.approx([10 * 36 / 16, 5 * 36 / 8 + 9 * 2 / 2, 3 * 2 / 2 + 4 * 6 / 4, 0])

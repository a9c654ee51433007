"""Walking vibration of one bay."""

import math

import numpy as np
import pytest
from support import assert_workings_hold

from rotula.floors import vibration
from rotula.floors.vibration import Bay, Member
from rotula.sections import catalogue, transformed
from rotula.sections.slabs import Slab, Strip
from rotula.units import FOOT, GRAVITY, INCH, KIP, KSI, POUND

PLF = KIP / 1000 / FOOT
SLAB = Slab(4 * KSI, 3.5 * INCH, 2 * INCH, 12 * INCH, 6 * INCH, 110 * POUND / FOOT**3)
BEAM = Member(45 * FOOT, 7.5 * FOOT, 472 * PLF, 1800 * INCH**4, 30 * FOOT, beside_a_span=True)
GIRDER = Member(30 * FOOT, 45 * FOOT, 2890 * PLF, 4970 * INCH**4, 90 * FOOT)


def bay(*members, damping=0.03):
    return Bay(members, vibration.slab_inertia(SLAB), damping, 0.005)


def test_murrays_example_of_2016():
    found = bay(BEAM, GIRDER)
    assert [member.deflection / INCH for member in found.members] == pytest.approx([0.835, 0.366], rel=0.003)
    assert [panel.weight / KIP for panel in found.panels] == pytest.approx([85.0, 116], rel=0.005)
    assert (found.weight / KIP, found.frequency) == pytest.approx((94.3, 3.23), rel=0.003)
    walking, frequency = vibration.checks(found)
    assert (walking.demand, walking.status, frequency.status) == (pytest.approx(0.0074, rel=0.005), "fail", "pass")
    assert_workings_hold([walking, frequency])


def test_the_transformed_section_by_hand():
    """A W18X35 under 90 in of that slab. n = 29,008 / (1.35 x 2,307) = 9.31, so the topping is 33.8 in2."""
    shape = catalogue.shape("W18X35")
    expected = 510 + 33.83 * 3.5**2 / 12 + 10.3 * 33.83 / (10.3 + 33.83) * (17.7 / 2 + 2 + 1.75) ** 2
    found = vibration.dynamic_inertia(transformed.bare(shape), shape.d, Strip(SLAB, 90 * INCH))
    assert found / INCH**4 == pytest.approx(expected, rel=0.002)


def test_in_a_wide_floor_the_panel_follows_the_slabs_stiffness_and_halves_at_a_free_edge():
    """Ds = 4.5^3 / 9.31 = 9.79 and Dj = 240 in4/ft."""
    wide = BEAM._replace(room=150 * FOOT)
    widths = [bay(beam, GIRDER).panels[0].width / FOOT for beam in (wide, wide._replace(at_edge=True))]
    assert widths == pytest.approx([40.4, 20.2], rel=0.003)
    assert bay(wide, GIRDER).shares == pytest.approx((1, 30 / 40.4), rel=0.003)
    assert_workings_hold(vibration.checks(bay(wide, GIRDER._replace(at_edge=True))))


def test_a_floor_under_3_hz_fails_however_heavy():
    walking, frequency = vibration.checks(bay(*(member._replace(load=4 * member.load) for member in (BEAM, GIRDER))))
    assert (walking.status, frequency.status, frequency.capacity) == (
        "pass",
        "fail",
        pytest.approx(3.23 / 2, rel=0.003),
    )


@pytest.mark.parametrize(("frequency", "harmonic"), [(9.5, 5), (11.0, 5), (12.6, 6), (14.0, 7), (19.0, 9)])
def test_a_stiff_floor_agrees_with_the_ringing_after_one_footstep(frequency, harmonic):
    """The guide's impulse of a 168 lb walker, on a modal mass of W / 2g."""
    weight, damping, pace = 200e3, 0.025, frequency / harmonic
    impulse = pace**1.43 / frequency**1.3 * 0.168 * KIP / 17.8
    peak = 2 * math.pi * frequency * impulse / (weight / 2 / GRAVITY) / GRAVITY
    phase = 2 * math.pi * frequency * np.linspace(0, 1 / pace, 5000)
    ringing = peak * np.exp(-damping * phase) * np.sin(phase)
    expected = math.sqrt(2 * np.mean(ringing**2))
    assert vibration.impulsive_acceleration(frequency, weight, damping) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("load", "status"), [(1.0, "fail"), (12.0, "pass")])
def test_a_floor_over_9_hz_is_checked_too(load, status):
    found = bay(Member(3.0, 1.0, load * 1e3, load * 4e-6, 6.0))
    walking, _ = vibration.checks(found)
    assert found.frequency == pytest.approx(15.5, rel=0.005)  # 1.32 mm
    assert (walking.status, walking.capacity) == (status, pytest.approx(0.005 * found.frequency / 8))
    assert_workings_hold([walking])


@pytest.mark.parametrize(("inertia", "harmonic"), [(1.6e-5, 5), (2.6e-5, 6), (3.6e-5, 7)])
def test_from_9_to_15_hz_it_is_the_guides_equation_2_10(inertia, harmonic):
    found = bay(Member(3.0, 1.0, 10e3, inertia, 6.0))
    ringing = (1 - math.exp(-4 * math.pi * harmonic * 0.03)) / (harmonic * math.pi * 0.03)
    expected = 0.154 * KIP / found.weight * (found.frequency / harmonic) ** 1.43 / found.frequency**0.3 * ringing**0.5
    walking, _ = vibration.checks(found)
    assert walking.demand == pytest.approx(expected, rel=0.002)
    assert_workings_hold([walking])


def test_the_impulse_of_the_guides_example_7_1():
    """Second-hand: 1.01 lb s on a mode of 12.6 Hz."""
    assert vibration.footstep_impulse(12.6) == pytest.approx(1.01 * KIP / 1000, rel=0.005)


def test_the_first_mode_meets_the_resonant_criterion_at_9_hz():
    resonant = vibration.resonant_acceleration(9.0, 100e3, 0.03)
    assert vibration.impulsive_acceleration(9.0, 100e3, 0.03) == pytest.approx(resonant, rel=0.05)


def test_many_choices_at_once_give_what_each_gives_alone():
    """From a floor that resonates, past 9 Hz, to one above 15 Hz."""
    factors = np.geomspace(0.5, 40, 12)
    beams, girders = BEAM.inertia * factors, GIRDER.inertia * factors
    together = bay(BEAM._replace(inertia=beams[:, None]), GIRDER._replace(inertia=girders))
    alone = [[bay(BEAM._replace(inertia=b), GIRDER._replace(inertia=g)) for g in girders] for b in beams]
    assert together.frequency.min() < 9 < 15 < together.frequency.max()
    worst = [[max(check.ratio for check in vibration.checks(own)) for own in row] for row in alone]
    assert together.use == pytest.approx(np.array(worst))

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from support import assert_workings_hold, worst

from rotula.frames.floor_beams import FloorBeam
from rotula.frames.loads import Loads
from rotula.frames.spans import SpanLoad, support_moments
from rotula.members.beams import design as beams
from rotula.members.beams.beam import Beam, evenly, is_symmetric
from rotula.members.floor_beam import design
from rotula.members.steel import flexure_major, moment_gradient
from rotula.sections.catalogue import shape
from rotula.sections.materials import GRADES, E, Stud
from rotula.sections.slabs import Slab, Strip
from rotula.studies.elements import check

SLAB, STEEL, IPE = Slab(24e6, 0.07, 0.055, 0.25, 0.125), GRADES["A992"], shape("IPE240")
STRUCTURE, SUPERIMPOSED, LIVE, WORKERS = 4e3, 3e3, 4e3, 1.5e3
LOADS = Loads(SpanLoad(STRUCTURE), SpanLoad(SUPERIMPOSED), SpanLoad(LIVE), construction=SpanLoad(WORKERS))


def run(*spans, ribs="perpendicular", loads=LOADS, **changes):
    strips = tuple(Strip(SLAB, min(span / 4, 1.5), ribs) for span in spans)
    return replace(FloorBeam(spans, (loads,) * len(spans), strips, STEEL, Stud(), False, False), **changes)


def test_a_bare_simple_span():
    found, factored = design(run(6.0), IPE), 1.2 * (STRUCTURE + SUPERIMPOSED) + 1.6 * LIVE
    expected = {
        "beam.flexure": factored * 36 / 8,
        "beam.construction": (1.2 * STRUCTURE + 1.6 * WORKERS) * 36 / 8,
        "beam.shear": factored * 3,
        "beam.live_deflection": 5 * LIVE * 6**4 / (384 * E * IPE.ix),
        "beam.total_deflection": 5 * 11e3 * 6**4 / (384 * E * IPE.ix),
        "beam.wet_deflection": 5 * STRUCTURE * 6**4 / (384 * E * IPE.ix),
    }
    assert {one.id: one.demand for one in found.checks} == pytest.approx(expected)
    assert (found.studs, found.camber, len(found.checks)) == (6 / 0.75, 0, len(expected))  # every third rib
    assert_workings_hold(found.checks)


def test_it_agrees_with_the_beam_checked_alone():
    alone = check(
        {
            **{"format": 1, "kind": "composite_beam", "section": "IPE240", "steel": "A992", "span": "6 m"},
            "spacing": "1.5 m",
            "slab": {"fc": "24 MPa", "topping": "70 mm", "deck_height": "55 mm", "rib_pitch": "250 mm"},
            "loads": {"dead": "7 kN/m", "wet": "4 kN/m", "live": "4 kN/m"},
        }
    )
    found = design(run(6.0, composite=True), IPE)
    assert {one.id: one.ratio for one in found.checks} == pytest.approx({one.id: one.ratio for one in alone.checks})
    assert found.studs == alone.values["studs"]


@pytest.mark.parametrize(("case", "name"), [("roof_live", "1.2D + L + 1.6Lr"), ("hail", "1.2D + L + 1.6S")])
def test_roof_loads_enter_their_combinations_and_the_live_deflection(case, name):
    checks = design(run(6.0, loads=LOADS._replace(live=SpanLoad(), **{case: SpanLoad(LIVE)})), IPE).checks
    assert worst(checks, "beam.flexure").combination == name
    assert [one.demand for one in checks] == pytest.approx([one.demand for one in design(run(6.0), IPE).checks])


def braced(spans, cross_beams):
    """As if every cross beam held the bottom flange."""
    beam, braces = run(*spans), tuple(evenly(cross_beams, span) for span in spans)
    return beams.design(Beam(IPE, STEEL, spans, beam.loads, beam.strips, braces, beam.stud, composite=False))


def test_three_equal_spans_give_the_tabulated_coefficients():
    checks, dead, live = braced((6.0, 6.0, 6.0), 9).checks, 1.2 * 7e3, 1.6 * LIVE
    assert worst(checks, "beam.hogging").demand == pytest.approx((dead / 10 + live * 7 / 60) * 36)
    assert worst(checks, "beam.shear").demand == pytest.approx((0.6 * dead + live * 37 / 60) * 6)
    assert worst(checks, "beam.flexure").demand == pytest.approx((0.4 * dead + 0.45 * live) ** 2 * 18 / (dead + live))
    assert worst(checks, "beam.live_deflection").demand == pytest.approx(0.0099 * LIVE * 6**4 / (E * IPE.ix), rel=0.005)


@pytest.mark.parametrize("spans", [(6.0, 6.0), (7.0, 3.0, 7.0), (4.0, 8.0, 5.0, 2.0, 7.0), (5.0,) * 6])
@pytest.mark.parametrize("cross_beams", [0, 1])
def test_bottom_flange_buckling_against_every_pattern_of_live_load(spans, cross_beams):
    largest = 0.0
    for (dead, live), pattern in product([(1.4, 0), (1.2, 1.6)], product((0, 1), repeat=len(spans))):
        loads = [SpanLoad(dead * 7e3 + live * LIVE * on) for on in pattern]
        ends = support_moments(spans, loads)
        for (index, span), part in product(enumerate(spans), range(cross_beams + 1)):
            length = span / (cross_beams + 1)
            x = np.linspace(part * length, (part + 1) * length, 201)
            moments = loads[index].moment(span, x) + np.interp(x, (0, span), ends[index : index + 2])
            cb = moment_gradient(abs(moments).max(), *moments[50:200:50])
            largest = max(largest, -moments.min() / flexure_major(IPE, STEEL, length, cb).design)
    found = braced(spans, cross_beams)
    assert worst(found.checks, "beam.hogging").ratio == pytest.approx(largest, rel=1e-3)
    assert_workings_hold(found.checks)


def test_only_crossing_ribs_or_cross_beams_brace_the_wet_stage():
    def capacity(**changes):
        return worst(design(run(6.0, **changes), IPE).checks, "beam.construction").capacity

    assert capacity() == pytest.approx(0.9 * STEEL.fy * IPE.zx)
    # The three-factor formula, with C1 = 1.13, C2 = 0.46 and the load 120 mm above the shear centre.
    euler, drop = np.pi**2 * E * IPE.iy / 36, 0.46 * 0.12
    buckling = 1.13 * euler * (np.sqrt(IPE.cw / IPE.iy + E / 2.6 * IPE.j / euler + drop**2) - drop)
    assert capacity(ribs="parallel") == pytest.approx(0.9 * buckling, rel=0.02)
    # Between Cb = 1 and the 1.299 of load at the shear centre.
    least, most = (flexure_major(IPE, STEEL, 3.0, cb).design for cb in (1.0, 1.299))
    assert least < capacity(ribs="parallel", cross_beams=((3.0,),)) < most
    assert "beam.construction" not in {one.id for one in design(run(6.0, shored=True), IPE).checks}


@pytest.mark.parametrize("beam", [run(1.2, composite=True), run(5.0, composite=True, stud=Stud(length=0.076))])
def test_without_room_or_length_for_the_studs_it_passes_as_a_bare_beam(beam):
    wide = replace(beam, strips=(Strip(SLAB, 1.5),))
    found = design(wide, shape("IPE270"))
    assert found == design(replace(wide, composite=False), shape("IPE270"))
    assert {one.status for one in found.checks} == {"pass"}


def test_studs_that_cannot_be_used_do_not_rescue_a_weak_beam():
    checks = design(run(6.0, composite=True, stud=Stud(length=0.076)), shape("IPE200")).checks
    assert worst(checks, "studs.length").status == "fail"


@pytest.mark.parametrize("name", ["HSS8X4X1/8", "C10X20", "2L6X4X1/2LLBB", "L6X4X1/2"])
def test_other_families_are_designed_too(name):
    checks = design(run(3.0, 3.0, composite=True), shape(name)).checks
    assert ("composite.flexure" in {one.id for one in checks}) == (name == "C10X20")
    assert_workings_hold(checks)


def symmetric_run(seed):
    """With point loads off the middle of each span, supports that settle, and for some a slab with bars."""
    chance, count = np.random.default_rng(seed), 2 + seed % 5

    def both_ways(size, low, high):
        values = chance.uniform(low, high, size).round(1)
        return np.where(np.arange(size) < size / 2, values, values[::-1]).tolist()

    spans, forces = both_ways(count, 4.0, 7.0), both_ways(count, 2e3, 9e3)
    shares = [0.3 if 2 * index + 1 < count else 0.7 if 2 * index + 1 > count else 0.5 for index in range(count)]
    places = [(round(share * span, 6),) for share, span in zip(shares, spans, strict=True)]
    live = [SpanLoad(LIVE, ((at, force),)) for (at,), force in zip(places, forces, strict=True)]
    settling = (0.0, *both_ways(count - 1, -6e3, 6e3), 0.0)
    strips = tuple(Strip(replace(SLAB, bars=400e-6 * (seed % 3 > 0)), span / 4) for span in spans)
    loads = tuple(LOADS._replace(live=load) for load in live)
    options = {"composite": seed % 4 > 0, "settling": (settling, settling, settling)}
    return Beam(shape("IPE200"), STEEL, tuple(spans), loads, strips, tuple(places), Stud(), **options)


@pytest.mark.parametrize("seed", range(40))
def test_half_of_a_symmetric_run_gives_the_design_of_the_whole(seed):
    beam = symmetric_run(seed)
    assert is_symmetric(beam)
    whole, by_halves = beams.design(beam), beams.design(replace(beam, mirrored=True))
    expected = {check.id: check.ratio for check in whole.checks}
    assert {check.id: check.ratio for check in by_halves.checks} == pytest.approx(expected)
    assert np.array(by_halves.layout) == pytest.approx(np.array(whole.layout))
    forces = [[bars.force if bars else 0.0 for bars in found.bars] for found in (by_halves, whole)]
    assert forces[0] == pytest.approx(forces[1])


@pytest.mark.parametrize("part", ["spans", "loads", "points", "strips", "braces", "settling"])
def test_a_run_whose_last_span_differs_is_not_taken_as_symmetric(part):
    beam = symmetric_run(3)
    last, ((at, force),) = beam.loads[-1], beam.loads[-1].live.points
    changed = {
        "spans": beam.spans[-1] + 0.001,
        "loads": last._replace(superimposed=SpanLoad(1.001 * SUPERIMPOSED)),
        "points": last._replace(live=SpanLoad(LIVE, ((beam.spans[-1] - at, force),))),
        "strips": replace(beam.strips[-1], width=0.5),
        "braces": (),
        "settling": (0.0, 50.0, 0.0, 0.0, 0.0, 0.0),
    }[part]
    name = "loads" if part == "points" else part
    assert not is_symmetric(replace(beam, **{name: (*getattr(beam, name)[:-1], changed)}))

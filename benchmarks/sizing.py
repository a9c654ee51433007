"""How repeatable `size` is, and how near the best: python benchmarks/sizing.py [NAME ...] [--long] [--also PYTHON]

Each building is sized as it is, turned a quarter, and with every bay a millimetre wider and narrower. With --also, it
is sized by another interpreter too, such as one with the oldest SciPy. With --long, it is searched at least twenty
times as long. The exit status is 1 if a target is missed.
"""

import argparse
import json
import math
import subprocess
import sys
import time

from rotula import size

MOST_SPREAD, MOST_OVER_LONG = 0.0075, 0.01
MOST_EFFORT = 100
LONGER, FIRST_EFFORT = 20, 3  # the second is a trial, from whose time the effort is worked out
SLAB = {"fc": "240 kgf/cm2", "topping": "60 mm", "deck_height": "55 mm", "deck_weight": "9.82 kgf/m2"}
COMPOSITE = {"frame": {"composite": True}, "slab": {"bars": "400 mm2/m", "haunch": "130 mm"}}
COAST = {"zone": "VI", "soil": "C", "region": "costa"}
HIGHLANDS = {"zone": "V", "soil": "D", "region": "sierra"}

# Bays are in metres, and floor beams run along x.
BUILDINGS = {
    "house": {"x": [4, 4.5], "y": [3.5, 4, 3.5], "storeys": 2, "height": 2.8, "per_bay": 1, "site": HIGHLANDS},
    "three-storey": {"x": [5] * 3, "y": [6] * 3, "storeys": 3, "height": 3.2, "site": HIGHLANDS},
    "five-composite": {"x": [7] * 5, "y": [5] * 5, "storeys": 5, "tables": COMPOSITE},
    "five-joisted": {"x": [5] * 5, "y": [7] * 5, "storeys": 5, "per_bay": 3, "joists": 2},
    "filled": {"x": [5.5] * 4, "y": [6] * 2, "storeys": 4, "height": 3, "tables": {"frame": {"fill": "28 MPa"}}},
    "l-shaped": {
        "x": [6] * 4,
        "y": [6] * 4,
        "storeys": 6,
        "omit": [(2, 2), (2, 3), (3, 2), (3, 3)],
        "site": HIGHLANDS,
        "tables": {"seismic": {"importance": 1.3}},
    },
    "perimeter-frames": {"x": [7] * 4, "y": [6] * 3, "storeys": 8, "gravity_inside": True},
    "continuous": {"x": [6] * 3, "y": [5.5] * 3, "storeys": 4, "continuous": True, "site": HIGHLANDS},
}


def file_of(x, y, storeys, height=3.5, per_bay=2, joists=0, omit=(), site=COAST, gravity_inside=False, tables=None,
            continuous=False, turned=False, wider=0.0, effort=1):  # fmt: skip
    if turned:
        x, y, omit = y[::-1], x, [(len(y) - 1 - j, i) for i, j in omit]
    beams = {"along": "y" if turned else "x", "per_bay": per_bay, "continuous": continuous}
    floor = {"height": f"{height} m", "secondary": beams}
    floor |= {"joists": {"per_bay": joists}} if joists else {}
    data = {
        "format": 1,
        "site": site,
        "grid": {axis: [f"{bay + wider:.3f} m" for bay in bays] for axis, bays in (("x", x), ("y", y))},
        "slab": SLAB | {"rib_pitch": "233 mm"},
        "frame": {"gravity_lines": ["interior"]} if gravity_inside else {},
        "sizing": {"effort": effort},
        "storeys": [
            floor | {"repeat": storeys - 1, "superimposed": "260 kgf/m2", "live": "240 kgf/m2"},
            floor | {"superimposed": "80 kgf/m2", "live": "0 kgf/m2", "roof_live": "70 kgf/m2"},
        ],
    }
    data["grid"]["omit_bays"] = [f"{'ABCDEFGH'[i]}{j + 1}" for i, j in omit]
    return data | {name: data.get(name, {}) | keys for name, keys in (tables or {}).items()}


def sized(name, **changes):
    """Its cost, its count of sections, and the seconds of CPU that it took."""
    began = time.process_time()
    result = size(file_of(**BUILDINGS[name], **changes))
    if not result.passed:
        sys.exit(f"{name} {changes} does not pass: {[check.id for check in result.obstacles]}")
    sections = {
        line.section for line in result.takeoff.steel if line.role in ("column", "girder", "secondary", "joist")
    }
    return result.cost.total, len(sections), time.process_time() - began


def searched_long(name, usual_seconds):
    """The least cost of the longer searches, and the seconds that the longest took."""
    effort, costs = FIRST_EFFORT, []
    while True:
        cost, _, seconds = sized(name, effort=effort)
        costs.append(cost)
        if seconds >= LONGER * usual_seconds or effort == MOST_EFFORT:
            return min(costs), seconds
        effort = min(math.ceil(1.3 * effort * LONGER * usual_seconds / seconds), MOST_EFFORT)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(BUILDINGS))
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--also", metavar="PYTHON", action="append", default=[])
    parser.add_argument("--cost", action="store_true", help="print only the cost of the first building")
    options = parser.parse_args()
    if options.cost:
        return print(json.dumps(sized(options.names[0])[0]))
    missed = False
    for name in options.names:
        cost, sections, seconds = sized(name)
        costs = [cost, sized(name, turned=True)[0], sized(name, wider=0.001)[0], sized(name, wider=-0.001)[0]]
        costs += [json.loads(subprocess.check_output([python, __file__, name, "--cost"])) for python in options.also]
        spread = max(costs) / min(costs) - 1
        line = f"{name:<17}{cost:>11,.0f} USD {sections:>3} sections {seconds:5.1f} s   spread {spread:.2%}"
        missed |= spread > MOST_SPREAD
        if options.long:
            best, longer = searched_long(name, seconds)
            line += f"   {max(costs) / best - 1:+.2%} on a search {longer / seconds:.0f} times as long"
            missed |= max(costs) / best - 1 > MOST_OVER_LONG
        print(line, flush=True)
    sys.exit(missed)


if __name__ == "__main__":
    main()

"""rotula against a tuned script, and its growth with size: python benchmarks/race.py [--help]

Every figure is that of a whole process, the best of several taken in turn. It needs Linux, and an idle machine with two
cores. The exit status is 1 if a target is missed.
"""

import argparse
import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import tomlkit

import rotula

HERE = Path(__file__).resolve().parent
TOWER, FIVE_STOREYS = HERE / "tower.toml", HERE.parent / "examples" / "five-storey.toml"
ROTULA = (sys.executable, "-m", "rotula")
THESIS = HERE.parent / "examples" / "thesis-bare.toml"
MOST_RATIOS = {
    "run --json, the tower": 1.5,
    "run --out, five storeys": 3,
    "size, five storeys": 5,
    "compare, the thesis": 12,
}
MOST_MEMORY, MOST_HELP, MOST_SIZING = 500, 0.3, 300
SIZES = {480: (5, 5), 4500: (20, 8), 13640: (40, 10)}  # members: storeys, and bays each way
MOST_GROWTH = 1.25  # of the time or memory that each further member takes, from the first step to the second

# Runs in a fresh process. The solver is timed apart; the engine is loaded first, and the imports are not counted.
STAGES = """
import json, resource, sys, time
from rotula import engine
from rotula.studies import run
project = run.read_project(sys.argv[1])
engine.opensees()
began = time.perf_counter()
design = run.Design(project.building)
design.model
before = time.perf_counter()
design.response
solver = time.perf_counter() - before
cost = run.price(design.takeoff, project.prices)
json.dumps(run.Result("", design.checks, design.seismic, design.takeoff, cost, design, project).to_dict())
response = design.response.unit_forces.nbytes / 1e6
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
print(json.dumps([len(design.frame.members), solver, time.perf_counter() - began - solver, response, peak]))
"""


class Cost(NamedTuple):
    seconds: float
    cpu: float  # with that of any process that it starts
    megabytes: float  # of the largest of those processes


def measure(*command):
    began = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):  # 1 is a building that fails its checks
        sys.exit(f"{command} did not finish")
    return Cost(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3)


def race(script, folder, rounds):
    raced = (
        ("run", TOWER, "--json"),
        ("run", FIVE_STOREYS, "--out", folder / "report"),
        ("size", FIVE_STOREYS, "--out", folder / "five-storey.toml"),
        ("compare", THESIS),
    )
    commands = {"the script": (sys.executable, script)}
    commands |= {name: (*ROTULA, *command) for name, command in zip(MOST_RATIOS, raced, strict=True)}
    commands |= {"run, five storeys": (*ROTULA, "run", FIVE_STOREYS), "--help": (*ROTULA, "--help")}
    taken = [[measure(*command) for command in commands.values()] for _ in range(rounds)]
    best = {name: Cost(*map(min, zip(*costs, strict=True))) for name, *costs in zip(commands, *taken, strict=True)}
    print(f"{'':<26}time (s)  ratio  target  CPU (s)  ratio  memory (MB)")
    base, missed = best["the script"], []
    for name, (seconds, cpu, megabytes) in best.items():
        ratio, most = seconds / base.seconds, MOST_RATIOS.get(name)
        print(f"{name:<26}{seconds:8.2f}{ratio:7.2f}{most or '':>8}{cpu:9.2f}{cpu / base.cpu:7.2f}{megabytes:13.0f}")
        if (most and ratio > most) or megabytes >= MOST_MEMORY or (name == "--help" and seconds >= MOST_HELP):
            missed.append(name)
    print(f"missed: {'; '.join(missed) or 'none'}")
    return not missed


def growth(folder):
    print("\nmembers  solver (s)  the rest (s)  peak (MB)  of it, the solver's forces (MB)")
    rows = []
    for members, (storeys, bays) in SIZES.items():
        building = tomlkit.parse(TOWER.read_text())
        building["grid"].update(x=["7 m"] * bays, y=["5 m"] * bays)
        building["storeys"][0]["repeat"] = storeys
        (file := folder / f"{members}.toml").write_text(tomlkit.dumps(building))
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        command = [sys.executable, "-c", STAGES, str(file)]
        runs = [json.loads(subprocess.check_output(command, env=environment)) for _ in range(3)]
        count, solver, rest, forces, peak = map(min, zip(*runs, strict=True))
        print(f"{count:7d}{solver:12.2f}{rest:14.2f}{peak:11.0f}{forces:12.0f}")
        rows.append((count, rest, peak - forces))
    small, middle, large = rows
    rates = [
        ((large[k] - middle[k]) / (large[0] - middle[0])) / ((middle[k] - small[k]) / (middle[0] - small[0]))
        for k in (1, 2)
    ]
    print("cost of a further member, second step over first: time {:.2f}, memory {:.2f}".format(*rates))
    return max(rates) <= MOST_GROWTH


def sizing(folder):
    seconds, _, megabytes = measure(*ROTULA, "size", TOWER, "--out", folder / "sized.toml")
    passes = (folder / "sized.toml").exists()
    print(f"\nsizing the tower: {seconds:.0f} s, {megabytes:.0f} MB, {'passes' if passes else 'nothing passes'}")
    return passes and seconds < MOST_SIZING and megabytes < MOST_MEMORY


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default=HERE / "by_hand.py", help="another script to race")
    parser.add_argument("--size", action="store_true", help="also size the tower, which takes a minute")
    parser.add_argument("--growth", action="store_true", help="also measure how time and memory grow with size")
    parser.add_argument("--rounds", type=int, default=5, help="of which the best is taken")
    options = parser.parse_args()
    compileall.compile_dir(Path(rotula.__file__).parent, quiet=1)  # as pip does on installing it
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        met = [race(options.against, folder, options.rounds)]
        met += [not options.growth or growth(folder), not options.size or sizing(folder)]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()

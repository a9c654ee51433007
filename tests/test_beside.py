"""Work on a second core gives what the same work gives on one."""

import json
import os
import subprocess
import sys

import pytest
from buildings import building

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="it forks only on Linux, with two cores"
)


def printed(script, *arguments):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", "import os\nfrom rotula import beside\nmain = os.getpid()\n" + script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True, env=environment).stdout.split()


def test_only_the_command_forks_and_a_copy_that_fails_costs_only_time():
    script = """
def is_elsewhere(work):
    with beside.started(work) as result:
        return result() != main

print(is_elsewhere(os.getpid))
beside.allow()
print(is_elsewhere(os.getpid))
print(is_elsewhere(lambda: main if os.getpid() == main else os.kill(os.getpid(), 9)))
try:
    is_elsewhere(lambda: 1 / 0)
except ZeroDivisionError:
    print("raised")
try:
    os.wait()
except ChildProcessError:
    print("alone")
"""
    assert printed(script) == ["False", "True", "False", "raised", "alone"]


def test_a_frame_solved_on_two_cores_has_the_forces_of_one(request):
    script = """
import sys
import numpy as np
from rotula.design.stages import Design
from rotula.frames import solve
from rotula.inputs.project import read_project

model, forks = Design(read_project(sys.argv[1]).building).model, []
alone = solve.solve(model)
os.register_at_fork(before=lambda: forks.append(1))
beside.allow()
solve.WORTH_SHARING = 0
shared = solve.solve(model)
print(len(forks))
for name in ("flexibility", "unit_forces", "gravity_forces", "cantilever_forces"):
    print(np.abs(getattr(shared, name) - getattr(alone, name)).max() / np.abs(getattr(alone, name)).max())
"""
    forks, *differences = printed(script, str(request.config.rootpath / "examples" / "block.toml"))
    assert forks == "1"
    assert max(map(float, differences)) < 1e-9


def test_a_comparison_on_two_cores_sizes_the_buildings_of_one():
    script = """
import json
import sys
import rotula
from rotula.studies.compare import driver

house, searches, search = json.loads(sys.argv[1]), [], driver.search
driver.search = lambda *arguments: searches.append(1) or search(*arguments)
beside.allow()
shared = rotula.compare(house)
print(len(searches))
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
alone = rotula.compare(house)
print(len(searches), shared.to_dict() == alone.to_dict())
"""
    storey = {"occupancy": "none", "columns": None, "girders": None, "secondary": {"along": "y", "per_bay": 2}}
    house = building(storey | {"height": "2.8 m"}, x=[5], y=[6])
    assert printed(script, json.dumps(house)) == ["2", "5", "True"]

import json
import runpy
import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from explorer.server import files
from tests.browser.servers import ROOT


def test_binder_pins_satisfy_the_package():
    lines = (ROOT / "binder" / "requirements.txt").read_text().splitlines()
    pinned = (line.split("==") for line in lines if not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pinned}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for requirement in map(Requirement, project["dependencies"] + project["optional-dependencies"]["lab"]):
        if not requirement.marker or requirement.marker.evaluate({"sys_platform": "linux"}):
            assert pins[requirement.name] in requirement.specifier, requirement
    assert "notebook" in pins, "the notebook package of Binder's base image allows only an older JupyterLab"


def test_the_wheels_are_checked_for_the_oldest_and_the_newest_python():
    wheels = runpy.run_path(str(ROOT / ".ci" / "wheels"))
    oldest, newest = wheels["oldest_and_newest_python"]("win_amd64")
    assert wheels["PROJECT"]["requires-python"] == f">={oldest}"
    assert newest == wheels["PROJECT"]["classifiers"][-1].split()[-1]
    assert wheels["oldest_and_newest_python"]("macosx_14_0_x86_64") == [oldest, "3.13"]


def test_the_app_is_one_cell_without_outputs():
    (cell,) = json.loads(files.APP.read_text())["cells"]
    assert cell["source"][-1] == "explorer.dashboard()"
    assert cell["outputs"] == []

"""The manual's code runs as it is printed, and its links lead somewhere."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)


@pytest.fixture(scope="module")
def run(command_path, tmp_path_factory):
    """Runs a program in one folder, with our programs on the PATH, and returns its output."""
    folder = tmp_path_factory.mktemp("manual")
    paths = os.pathsep.join(
        map(str, [command_path.parent, command_path.parents[1] / "examples", os.environ["PATH"]])
    )

    def in_folder(*words):
        environment = {**os.environ, "PATH": paths, "MPLBACKEND": "agg"}
        result = subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    return in_folder


@pytest.fixture(scope="module")
def first_guide(run):
    """What its commands print. They also make the folder my_run."""
    return run("sh", "-ec", "\n".join(blocks("docs/guides/measure.md", "sh")))


def test_the_first_guide_prints_what_it_shows(first_guide):
    shown = blocks("docs/guides/measure.md", "text")[0].splitlines()[1:]
    assert shown
    for line, printed in zip(shown, first_guide.splitlines()[2 : 2 + len(shown)], strict=True):
        for column in (1, 5):
            assert float(printed.split()[column]) == pytest.approx(float(line.split()[column]), abs=3e-6)


def test_the_program_of_the_first_guide(run, first_guide):
    assert "measured: 1.29500 +- 0.0000" in run("example_measure", "my_run")


@pytest.mark.parametrize("page", ["README.md", "docs/guides/measure.md", "docs/python.md"])
def test_the_python_of_a_page(run, first_guide, page):
    assert "1.2" in run(sys.executable, "-W", "error::UserWarning", "-c", "\n".join(blocks(page, "python")))


def test_the_loop_removes_the_eccentricity(run):
    printed = run("sh", "-ec", blocks("docs/guides/remove-eccentricity.md", "sh")[0])
    found = [float(line.split()[2]) for line in printed.splitlines() if line.endswith("ok")]
    assert found == pytest.approx([0.036, 0.0010, 4e-5], rel=0.1)


def test_the_survey_finds_the_odd_run_and_the_true_model(run):
    code = blocks("docs/guides/survey.md", "python")
    checks = """
assert list(survey.run[abs(survey.sigmas_group) > 3]) == ["catalogue/odd.csv"]
assert max(abs(difference.sigmas)) > 3
print("first:", periastron.rank(sound, [my_model, "pn-4.5", "eob"]).model[0])
"""
    assert run(sys.executable, "-c", "\n".join([*code, checks])).endswith("first: eob\n")
    cells = json.loads((ROOT / "docs/guides/survey.ipynb").read_text())["cells"]
    assert ["".join(cell["source"]) + "\n" for cell in cells if cell["cell_type"] == "code"] == code


def test_the_fitted_model_passes_through_the_run(run, first_guide):
    run("sh", "-ec", blocks("docs/guides/fit-a-coefficient.md", "sh")[0])
    printed = run("periastron", "rank", "my_run", "--model-table", "fitted.csv", "--format", "json")
    chi_squared = {row["model"]: row["chi_squared"] for row in json.loads(printed)}
    assert chi_squared["fitted"] < 10 < chi_squared["pn-4.5"]


def test_the_simulator_is_measured(run):
    assert "sigmas_eob" in run("sh", "-ec", blocks("docs/simulating.md", "sh")[0])


def test_the_double_pulsar(run):
    printed = run("sh", "-ec", "\n".join(blocks("docs/predicting.md", "sh")))
    assert float(printed.split()[-1]) == pytest.approx(16.8998, abs=1e-4)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]

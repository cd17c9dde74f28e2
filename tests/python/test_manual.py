"""The manual's code runs as it is printed, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)


@pytest.fixture(scope="module")
def run(command_path, tmp_path_factory):
    """Runs a program in one folder, with the command on the PATH, and returns what it prints."""
    folder = tmp_path_factory.mktemp("manual")
    paths = f"{command_path.parent}{os.pathsep}{os.environ['PATH']}"

    def in_folder(*words):
        environment = {**os.environ, "PATH": paths, "MPLBACKEND": "agg"}
        result = subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    return in_folder


@pytest.fixture(scope="module")
def tutorial(run):
    """What its commands print. They also make the folder my_run."""
    return run("sh", "-ec", "\n".join(blocks("docs/tutorial.md", "sh")))


def test_the_tutorial_prints_what_it_shows(tutorial):
    shown = blocks("docs/tutorial.md", "text")[0].splitlines()[1:]
    assert shown
    for line, printed in zip(shown, tutorial.splitlines()[2 : 2 + len(shown)], strict=True):
        for column in (1, 5):
            assert float(printed.split()[column]) == pytest.approx(float(line.split()[column]), abs=3e-6)


def test_the_program_of_the_tutorial(run, tutorial, command_path):
    printed = run(command_path.parents[1] / "examples" / "example_measure", "my_run")
    assert "measured: 1.29500 +- 0.00004" in printed


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/python.md"])
def test_the_python_of_a_page(run, tutorial, page):
    assert "1.2" in run(sys.executable, "-W", "error::UserWarning", "-c", "\n".join(blocks(page, "python")))


def test_the_loop_removes_the_eccentricity(run):
    printed = run("sh", "-ec", blocks("docs/eccentricity.md", "sh")[0])
    found = [float(line.split()[2]) for line in printed.splitlines() if line.endswith("ok")]
    assert found == pytest.approx([0.036, 0.0010, 4e-5], rel=0.1)


def test_the_double_pulsar(run):
    printed = run("sh", "-ec", "\n".join(blocks("docs/predicting.md", "sh")))
    assert float(printed.split()[-1]) == pytest.approx(16.8998, abs=1e-4)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]

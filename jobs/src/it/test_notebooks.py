import os
import shutil
from pathlib import Path
from unittest import mock

import pytest

from pictures import figures
from product import ROOT

CHARTS = {
    "characterization": 6,
    "compare": 4,
    "policies": 3,
    "search": 4,
    "traffic": 4,
    "tuning": 5,
}
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.fixture
def outside(installed, tmp_path):
    """Copies a notebook to where it finds only the installed package."""
    with mock.patch.dict(os.environ, installed):
        yield lambda path: Path(shutil.copy(path, tmp_path))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_each_notebook_draws_its_charts(path, outside, walked, demo):
    workspace = walked[0].with_name("site") if path.stem == "traffic" else walked[0]
    assert len(figures(outside(path), workspace, demo)) == CHARTS[path.stem]
    assert f"](notebook-{path.stem}.png)" in (ROOT / "docs/python.md").read_text()
    assert (ROOT / f"docs/notebook-{path.stem}.png").is_file()


def test_the_tuning_notebook_runs_before_any_search(outside, demo):
    assert len(figures(outside(ROOT / "notebooks/tuning.ipynb"), demo, demo)) == 1

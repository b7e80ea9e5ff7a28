from pathlib import Path

import pytest

from pictures import figures
from product import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_each_notebook_draws_its_charts(path: Path, walked: tuple[Path, str], demo: Path) -> None:
    expected = {"characterization": 5, "compare": 4, "policies": 3, "traffic": 4, "tuning": 5}
    workspace = walked[0].with_name("site") if path.stem == "traffic" else walked[0]
    assert len(figures(path, workspace, demo)) == expected[path.stem]
    assert f"](notebook-{path.stem}.png)" in (ROOT / "docs/notebooks.md").read_text()
    assert (ROOT / f"docs/notebook-{path.stem}.png").is_file()


def test_the_tuning_notebook_runs_before_any_search(demo: Path) -> None:
    assert len(figures(ROOT / "notebooks/tuning.ipynb", demo, demo)) == 1

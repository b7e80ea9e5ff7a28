import nbclient
import nbformat
import pytest

from product import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def charts(path, workspace, monkeypatch):
    monkeypatch.setenv("PLAYHEAD_WORKSPACE", str(workspace))
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    nbclient.execute(notebook, cwd=path.parent)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    return sum("image/png" in output.get("data", {}) for output in outputs)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_each_notebook_draws_its_charts(path, walked, monkeypatch):
    expected = {"characterization": 4, "policies": 2, "tuning": 4}
    assert charts(path, walked[0], monkeypatch) == expected[path.stem]


def test_the_tuning_notebook_runs_before_any_search(demo, monkeypatch):
    assert charts(ROOT / "notebooks/tuning.ipynb", demo, monkeypatch) == 1

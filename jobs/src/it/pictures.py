"""Runs a notebook and collects its charts. As a script, it makes the pictures in docs/python.md.

python jobs/src/it/pictures.py WORKSPACE SECOND_WORKSPACE [NOTEBOOK]
"""

import base64
import io
import os
import sys
from pathlib import Path
from unittest import mock

import nbclient
import nbformat
from PIL import Image

from product import ROOT

WIDTH = 1200


def figures(path: Path, workspace: Path, other: Path) -> list[Image.Image]:
    """The notebook must be stored without outputs, and must run without a warning."""
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    paths = {"PLAYHEAD_WORKSPACE": str(workspace.resolve()), "PLAYHEAD_OTHER": str(other.resolve())}
    # A progress bar is written where warnings are.
    with mock.patch.dict(os.environ, paths | {"TQDM_DISABLE": "1"}):
        nbclient.execute(notebook, cwd=path.parent)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    errors = [output["text"] for output in outputs if output.get("name") == "stderr"]
    # The JVM prints that line for a flag that Spark 4 gives it.
    warnings = [text for text in errors if not text.startswith("WARNING: Using incubator")]
    assert warnings == [], warnings
    encoded = [output.get("data", {}).get("image/png") for output in outputs]
    return [Image.open(io.BytesIO(base64.b64decode(data))) for data in encoded if data]


def sheet(images: list[Image.Image]) -> Image.Image:
    """Two to a row, or one if it is as wide as the sheet."""
    canvas = Image.new("RGB", (WIDTH, WIDTH * len(images)), "white")
    left = top = bottom = 0
    for image in images:
        width = WIDTH if image.width >= WIDTH else WIDTH // 2
        scaled = image.resize(
            (width, image.height * width // image.width), Image.Resampling.LANCZOS
        )
        if left + width > WIDTH:
            left, top = 0, bottom + 10
        canvas.paste(scaled, (left, top))
        left, bottom = left + width, max(bottom, top + scaled.height)
    return canvas.crop((0, 0, WIDTH, bottom)).quantize(128)


if __name__ == "__main__":
    for notebook in sorted((ROOT / "notebooks").glob(f"{''.join(sys.argv[3:4]) or '*'}.ipynb")):
        picture = sheet(figures(notebook, Path(sys.argv[1]), Path(sys.argv[2])))
        picture.save(ROOT / f"docs/notebook-{notebook.stem}.png", optimize=True)

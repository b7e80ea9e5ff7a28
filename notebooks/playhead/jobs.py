"""The jobs that make a workspace, or need none. Further keywords are the command's flags."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import duckdb
import pandas as pd

from playhead.calls import Option, Place, call, place
from playhead.workspace import Names, Sizes, Workspace


@runtime_checkable
class SparkFrame(Protocol):
    """A PySpark DataFrame, without the import."""

    def createOrReplaceTempView(self, name: str) -> None: ...


Logs: TypeAlias = Place | Iterable[Place] | pd.DataFrame | SparkFrame


def open(folder: Place) -> Workspace:
    """It starts no JVM before a job runs."""
    return Workspace(folder)


def run(
    logs: Logs, folder: Place, policies: Names = None, sizes: Sizes = None, **options: Option
) -> Workspace:
    """Ingests, characterizes, simulates and writes the report.

    The logs are files, folders or globs, or a frame with the columns that a CSV file would have.
    """
    _read("run", logs, output=place(folder), policies=policies, sizes=sizes, **options)
    return Workspace(folder)


def ingest(logs: Logs, folder: Place, **options: Option) -> Workspace:
    """Only the first step of `run`."""
    _read("ingest", logs, output=place(folder), **options)
    return Workspace(folder)


def preview(logs: Place | Iterable[Place] | pd.DataFrame, **options: Option) -> pd.DataFrame:
    """Each file's format, first rows and assumptions."""
    return pd.DataFrame(_read("ingest", logs, preview=True, **options)["preview"]["samples"])


def generate(output: Place, workload: Place | None = None, **options: Option) -> Path:
    """Writes a synthetic audience: a log if the name ends in .csv or .log, or else a workspace."""
    call("generate", output=place(output), workload=workload, **options)
    return Path(place(output))


def demo(folder: Place = "playhead-demo", **options: Option) -> Workspace:
    """Analyzes two small synthetic logs."""
    call("demo", output=place(folder), **options)
    return Workspace(folder)


def reproduce(folder: Place, papers: Names = None, **options: Option) -> pd.DataFrame:
    """Reruns the papers' experiments. Returns their rows of `claims`."""
    names = [papers] if isinstance(papers, str) else papers or []
    return pd.DataFrame(call("reproduce", *names, output=place(folder), **options)["claims"])


def policies() -> pd.DataFrame:
    """Each policy with its parameters and source."""
    return pd.DataFrame(call("policies")["policies"])


def _read(command: str, logs: Logs, /, **options: Option) -> dict[str, Any]:
    if isinstance(logs, pd.DataFrame):
        # Through Parquet it keeps its types, and needs no Arrow.
        with tempfile.TemporaryDirectory(prefix="playhead-") as folder:
            file = os.path.join(folder, "frame.parquet")
            duckdb.connect().from_df(_plain(logs)).write_parquet(file)
            return call(command, file, **options)
    if isinstance(logs, SparkFrame):
        return call(command, "DataFrame", rows=logs, **options)
    paths = [logs] if isinstance(logs, str | os.PathLike) else logs
    return call(command, *map(place, paths), **options)


def _plain(frame: pd.DataFrame) -> pd.DataFrame:
    """A named index becomes a column, and durations become seconds."""
    plain = frame.reset_index() if any(frame.index.names) else frame.copy(deep=False)
    for column in plain.select_dtypes("timedelta"):
        plain[column] = plain[column].dt.total_seconds()
    return plain

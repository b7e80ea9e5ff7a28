"""Reads a Playhead workspace into pandas through DuckDB, without Spark."""

import contextlib
import json
import os
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

FORMAT_VERSION = 3


def default_path() -> str:
    """The workspace that `notebooks/start` was given, or else the demo's."""
    return os.environ.get("PLAYHEAD_WORKSPACE", "../playhead-demo")


def other_path() -> str:
    """The second workspace that `notebooks/start` was given, or else the first again."""
    if "PLAYHEAD_OTHER" not in os.environ:
        print("There is only one workspace. Name a second: notebooks/start FIRST SECOND")
    return os.environ.get("PLAYHEAD_OTHER", default_path())


class Workspace:
    """A workspace on a local disk. Each of its tables is a view in `sql`."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        manifest = self.path / "manifest.json"
        if not manifest.is_file():
            raise FileNotFoundError(f"{self.path} is no workspace. 'playhead run' makes one.")
        state = self._state()
        self.manifest: dict[str, Any] = json.loads(manifest.read_text(encoding="utf-8"))
        if self.manifest["formatVersion"] > FORMAT_VERSION:
            raise ValueError(f"{self.path} was written by a newer Playhead. Use its notebooks.")
        self.tables = sorted({file.parent.name for file in self.path.glob("*/part-*.parquet")})
        self._connection = duckdb.connect()
        self._connection.execute("set timezone = 'UTC'")
        for table in self.tables:
            files = [_literal(file) for file in sorted((self.path / table).glob("*.parquet"))]
            self._connection.read_parquet(files, hive_partitioning=False).create_view(table)
        if self._state() != state:
            raise ValueError(f"A command changed {self.path} meanwhile. Open it again.")

    def sql(self, query: str, *values: object) -> pd.DataFrame:
        """Runs a query. Each `?` in it stands for the next of the values."""
        return self._connection.execute(query, values).df()

    def has(self, table: str, command: str) -> bool:
        """Whether the table has rows. If not, prints the command that fills it."""
        if table in self.tables and len(self._connection.table(table).limit(1).df()) > 0:
            return True
        name, _, options = command.partition(" ")
        print(f"No rows in {table}. They come from: playhead {name} {self.path} {options}")
        return False

    def require(self, table: str, command: str) -> None:
        """Stops the notebook unless the table has rows."""
        if not self.has(table, command):
            raise ValueError(f"Run 'playhead {command} {self.path}' first.")

    def _state(self) -> str:
        """What the last whole entry of the commit log calls the tables' state."""
        entry: dict[str, Any] = {}
        for file in sorted(self.path.glob("_playhead/log/*.json")):
            with contextlib.suppress(FileNotFoundError, ValueError):
                entry = json.loads(file.read_text(encoding="utf-8"))
        if entry.get("unfinished") or (self.path / "_playhead/staging/journal.json").exists():
            raise ValueError(f"{self.path} is between two states. 'playhead report' settles it.")
        return str(entry.get("state", ""))


def _literal(file: Path) -> str:
    """DuckDB takes a path for a glob."""
    return "".join(f"[{letter}]" if letter in "*?[" else letter for letter in str(file))

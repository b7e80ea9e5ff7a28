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


class Tables:
    """The tables of a workspace on a local disk. Each is a view in `sql`, as it is at that time."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()
        if not (self.path / "manifest.json").is_file():
            raise FileNotFoundError(f"{path} is no workspace. 'playhead run' makes one.")
        self._connection = duckdb.connect()
        self._connection.execute("set timezone = 'UTC'")
        self._seen: str | None = None
        self._names: list[str] = []
        self._follow()

    def __repr__(self) -> str:
        return f"playhead.open({str(self.path)!r})"

    @property
    def manifest(self) -> dict[str, Any]:
        """What the workspace was made from, and how."""
        manifest: dict[str, Any] = json.loads((self.path / "manifest.json").read_bytes())
        return manifest

    @property
    def tables(self) -> list[str]:
        """The names of those that it has."""
        self._follow()
        return self._names

    def table(self, name: str) -> pd.DataFrame:
        """A whole table. `sql` reads a part of a large one."""
        if name not in self.tables:
            raise KeyError(f"{self.path} has no table '{name}'. It has: {', '.join(self.tables)}.")
        rows: pd.DataFrame = self._connection.table(name).df()
        return rows

    def sql(self, query: str, *values: object) -> pd.DataFrame:
        """Runs a query in DuckDB. Each `?` in it stands for the next of the values."""
        self._follow()
        return self._connection.execute(query, values).df()

    def _follow(self) -> None:
        """Makes the views anew if a command has changed the tables."""
        state = self._state()
        if state == self._seen:
            return
        if self.manifest["formatVersion"] > FORMAT_VERSION:
            raise ValueError(f"{self.path} was written by a newer Playhead. Upgrade this one.")
        names = sorted({file.parent.name for file in self.path.glob("*/part-*.parquet")})
        for gone in set(self._names) - set(names):
            self._connection.execute('drop view if exists "{}"'.format(gone.replace('"', '""')))
        for name in names:
            files = [_literal(file) for file in sorted((self.path / name).glob("*.parquet"))]
            parts = self._connection.read_parquet(
                files, hive_partitioning=False, union_by_name=True
            )
            parts.create_view(name)
        self._names = names
        if self._state() != state:
            raise ValueError(f"A command changed {self.path} meanwhile. Try again.")
        self._seen = state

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

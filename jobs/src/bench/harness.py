"""What the benchmarks share: running Playhead, reading its tables and printing Markdown."""

import os
import subprocess
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import duckdb

ROOT = Path(__file__).resolve().parents[3]
LAUNCHER = Path(os.environ.get("PLAYHEAD", ROOT / "playhead"))
JAVA_SOURCES = ROOT / "jobs/src/test/java/dev/playhead/bench"
JAVA = (
    "java",
    f"@{ROOT}/conf/jvm.options",
    f"-Dlog4j2.configurationFile={ROOT}/conf/log4j2.properties",
    f"-Dplayhead.log={ROOT}/target/bench.log",
)


def library() -> Path:
    """The jars that the launcher runs, in a checkout or in an unpacked archive."""
    home = LAUNCHER.parent
    return home / ("jobs/target/lib" if (home / "pom.xml").exists() else "lib")


def classpath() -> str:
    return f"{library()}/playhead.jar:{library()}/spark/*"


def output(*command: object) -> str:
    """Runs a command to its end and returns what it printed."""
    done = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def timed(*command: object) -> float:
    start = time.perf_counter()
    output(*command)
    return time.perf_counter() - start


def playhead(*arguments: object) -> float:
    return timed(LAUNCHER, *arguments)


def rows(workspace: Path, table: str) -> list[dict[str, Any]]:
    relation = duckdb.read_parquet(str(workspace / table / "*.parquet"))
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


def show(header: Sequence[str], body: Iterable[Sequence[object]]) -> None:
    for line in (header, ["---"] * len(header), *body):
        print("| " + " | ".join(str(cell) for cell in line) + " |", flush=True)
    print()

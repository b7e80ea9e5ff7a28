"""What the benchmarks share: running Playhead, reading its tables and printing Markdown."""

import itertools
import os
import re
import subprocess
import sys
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


def steps(*command: object) -> dict[str, float]:
    """Runs a command of Playhead, and returns the seconds of each step that it announces."""
    starts = [("Starting", time.perf_counter())]
    with subprocess.Popen(
        [str(word) for word in command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        for line in process.stderr or ():
            print(line, end="", file=sys.stderr, flush=True)
            if step := re.match(r"([A-Za-z ]+).* \.\.\.$", line):
                starts.append((step[1].strip(), time.perf_counter()))
    if process.returncode != 0:
        raise SystemExit("Playhead failed.")
    seconds: dict[str, float] = {}
    for (name, start), (_, end) in itertools.pairwise([*starts, ("", time.perf_counter())]):
        seconds[name] = seconds.get(name, 0) + end - start
    return seconds | {"all": sum(seconds.values())}


def rows(workspace: Path, table: str) -> list[dict[str, Any]]:
    relation = duckdb.read_parquet(str(workspace / table / "*.parquet"))
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


def show(header: Sequence[str], body: Iterable[Sequence[object]]) -> None:
    for line in (header, ["---"] * len(header), *body):
        print("| " + " | ".join(str(cell) for cell in line) + " |", flush=True)
    print()

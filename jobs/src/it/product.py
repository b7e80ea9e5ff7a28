"""Runs Playhead as a user does, and reads what it leaves behind."""

import os
import subprocess
import time
from pathlib import Path

import duckdb

ROOT = Path(__file__).resolve().parents[3]
LAUNCHER = ROOT / "playhead"
JAR = ROOT / "jobs/target/lib/playhead.jar"
DATA = Path(os.environ.get("PLAYHEAD_DATA", "PLAYHEAD_DATA is not set"))
FEW_OBJECTS = ["--set", "characterize.object-requests=5000"]
QUICK = ["--policies", "lru,abm,pic,belady", "--sizes", "3%,10%", *FEW_OBJECTS]
# These runs are too short for the optimizing compiler to pay. Without it the JVM keeps just 48 MB
# for compiled code, which Spark fills.
SHORT_RUN = ["-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=240m", "-XX:+UseParallelGC"]


def words(*command):
    return [str(word) for word in command]


def run(*command, status=0, **options):
    done = subprocess.run(
        words(*command), capture_output=True, text=True, timeout=900, check=False, **options
    )
    assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
    return done


def playhead(*arguments, **options):
    return run(LAUNCHER, *arguments, **options)


def start(*command, **options):
    return subprocess.Popen(
        words(*command), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    )


def await_while_running(process, condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert process.poll() is None, f"It ended too soon: {process.communicate()[1][-3000:]}"
        assert time.monotonic() < deadline
        time.sleep(0.02)


def rows(workspace, table, columns="*"):
    files = str(workspace / table / "*.parquet")
    return duckdb.execute(f"select {columns} from read_parquet(?)", [files]).fetchall()


def digests(workspace, without=()):
    """For each table, its number of rows and a digest of them that ignores order and timings."""
    query = """select count(*), sum(hash(t::varchar)) from
               (select columns(lambda c: c != 'elapsed_ms') from read_parquet(?)) t"""
    tables = {file.parent for file in workspace.glob("*/*.parquet")}
    tables = {table for table in tables if table.name not in without}
    assert tables
    return {t.name: duckdb.execute(query, [str(t / "*.parquet")]).fetchall()[0] for t in tables}


def checkpoints(workspace):
    return {
        f.name: f.stat().st_mtime_ns for f in workspace.glob("_playhead/cache/*/simulations/*.json")
    }

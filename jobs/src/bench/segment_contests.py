"""The comparisons on a synthetic nginx log of adaptive players."""

import functools
import json
import shutil
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import duckdb

from contest import Contest, Step, libcachesim, require_agreement
from harness import playhead, rows, show, timed


@functools.cache
def segment_log(folder: Path) -> Path:
    log = folder / "speed-segments.log"
    if not log.exists():
        playhead("generate", "--workload", "speed-segments", "-o", log)
    return log


def require_all(reader: str, lines: int, log: Path) -> None:
    with log.open("rb") as text:
        whole = sum(chunk.count(b"\n") for chunk in iter(lambda: text.read(1 << 24), b""))
    if lines != whole:
        raise SystemExit(f"{reader} read {lines:,} of {whole:,} lines.")


class Ingest(Contest):
    """Whole processes. GoAccess 1.7 has one thread, and takes part if it is installed."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder
        self.log = segment_log(folder)

    def whole_machine(self) -> Sequence[Step]:
        return [self.ours, *(functools.partial(self.frames, peer) for peer in ("polars", "duckdb"))]

    def one_core(self) -> Sequence[Step]:
        return [self.goaccess] if shutil.which("goaccess") else []

    def ours(self) -> None:
        workspace = self.folder / "segments"
        shutil.rmtree(workspace, ignore_errors=True)
        self.record(playhead("ingest", self.log, "-o", workspace), "playhead")
        lines = sum(row["lines"] - row["rejects"] for row in rows(workspace, "inputs"))
        require_all("Playhead", lines, self.log)

    def frames(self, peer: str) -> None:
        table = self.folder / "peer.parquet"
        script = Path(__file__).with_name("frames.py")
        self.record(timed(sys.executable, "-B", script, peer, self.log, table), peer)
        parsed = duckdb.read_parquet(str(table)).filter("video is not null")
        require_all(peer, parsed.shape[0], self.log)

    def goaccess(self) -> None:
        report = self.folder / "goaccess.json"
        options = ("--log-format=COMBINED", "--no-progress", "--no-global-config")
        self.record(timed("goaccess", self.log, *options, "-o", report), "goaccess")
        require_all(
            "GoAccess", json.loads(report.read_text())["general"]["valid_requests"], self.log
        )

    def report(self) -> None:
        ours = self.median("playhead")
        show(
            ["ingest", "seconds", "Playhead's speed as a multiple"],
            [
                [name, f"{self.median(name):.1f}", f"{self.median(name) / ours:.2f}"]
                for (name,) in self.seconds
            ],
        )


class SegmentGrid(Contest):
    """A grid in bytes as a whole process, and its single simulations by their own clocks."""

    POLICIES = ("s3fifo", "lfu", "clock", "sieve", "fifo", "lru")

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.workspace = folder / "segments"
        if not self.workspace.exists():
            playhead("ingest", segment_log(folder), "-o", self.workspace)
        self.trace = folder / "segments.bin"
        self.trace.unlink(missing_ok=True)
        playhead("export", self.workspace, "--format", "oracle-general", "-o", self.trace)
        videos = rows(self.workspace, "catalogue")
        footprint = sum(video["bytes"] for video in videos)
        self.mean_bytes = footprint // sum(video["blocks"] for video in videos)
        self.sizes = {percent: footprint * percent // 100 for percent in range(10, 0, -1)}

    def whole_machine(self) -> Sequence[Step]:
        return [self.run]

    def run(self) -> None:
        shutil.rmtree(self.workspace / "_playhead/cache", ignore_errors=True)
        sizes = ",".join(f"{size}B" for size in self.sizes.values())
        options = ("--policies", ",".join(self.POLICIES), "--sizes", sizes)
        self.record(playhead("simulate", self.workspace, *options), "playhead", "grid")
        ours = {(row["policy"], row["size_bytes"]): row for row in rows(self.workspace, "results")}
        cells = [(policy, size) for policy in self.POLICIES for size in self.sizes.values()]
        start = time.perf_counter()
        theirs = libcachesim(self.trace, cells, self.mean_bytes)
        self.record(time.perf_counter() - start, "peer", "grid")
        for cell, (seconds, misses) in zip(cells, theirs, strict=True):
            self.record(ours[cell]["elapsed_ms"] / 1000, "playhead", cell)
            self.record(seconds, "peer", cell)
            # The readings of S3-FIFO differ.
            if cell[0] != "s3fifo":
                require_agreement(cell[0], ours[cell]["misses"], misses)

    def times(self, key: object) -> str:
        ours, theirs = self.median("playhead", key), self.median("peer", key)
        return f"{ours:.2f} s against {theirs:.2f} s, {theirs / ours:.1f}x"

    def report(self) -> None:
        show(
            ["policy", "1%", "10%"],
            [
                [policy, *(self.times((policy, self.sizes[percent])) for percent in (1, 10))]
                for policy in self.POLICIES
            ],
        )
        show(["the whole grid"], [[self.times("grid")]])

"""The comparisons on a synthetic nginx log of adaptive players."""

import functools
import json
import shutil
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import duckdb

import peer
from contest import Contest, Kernel, Step, libcachesim, require_agreement
from harness import LAUNCHER, library, playhead, rows, show, steps, timed
from kernel_contests import PAPERS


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
        return [self.ours, *(functools.partial(self.frames, name) for name in ("polars", "duckdb"))]

    def one_core(self) -> Sequence[Step]:
        return [self.goaccess] if shutil.which("goaccess") else []

    def ours(self) -> None:
        workspace = self.folder / "segments"
        shutil.rmtree(workspace, ignore_errors=True)
        self.record(playhead("ingest", self.log, "-o", workspace), "playhead")
        lines = sum(row["lines"] - row["rejects"] for row in rows(workspace, "inputs"))
        require_all("Playhead", lines, self.log)

    def frames(self, name: str) -> None:
        table = self.folder / "peer.parquet"
        script = Path(__file__).with_name("frames.py")
        self.record(timed(sys.executable, "-B", script, name, self.log, table), name)
        parsed = duckdb.read_parquet(str(table)).filter("video is not null")
        require_all(name, parsed.shape[0], self.log)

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


@functools.cache
def segment_trace(folder: Path) -> Path:
    """Ingests the log into folder/segments, and returns its trace in the peer's format."""
    workspace, trace = folder / "segments", folder / "segments.bin"
    if not workspace.exists():
        playhead("ingest", segment_log(folder), "-o", workspace)
    if not trace.exists():
        playhead("export", workspace, "--format", "oracle-general", "-o", trace)
    return trace


class SegmentPolicies(Contest):
    """Every policy and server beside the peer's, or beside its LRU where it has no such policy."""

    PAIRED = (*peer.POLICIES, *peer.WEB_POLICIES)
    OTHERS = ("mru", "nginx", "varnish", "trafficserver", "squid", *PAPERS, "forecast")
    EQUAL = ("lru", "fifo", "clock", "sieve", "lfu")

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.trace = segment_trace(folder)
        self.kernels = {percent: Kernel(str(folder / "segments")) for percent in (10, 1)}
        self.differences = dict.fromkeys(self.PAIRED, 0.0)

    def one_core(self) -> Sequence[Step]:
        return [functools.partial(self.run, percent) for percent in self.kernels]

    def run(self, percent: int) -> None:
        kernel = self.kernels[percent]
        for policy in (*self.OTHERS, *self.PAIRED):
            if ("playhead", percent, policy) not in self.seconds:
                kernel.ask("warm", policy, percent)
            seconds, misses = kernel.ask("time", policy, percent)
            self.record(seconds, "playhead", percent, policy)
            if policy in self.PAIRED:
                cell, mean_bytes = (policy, kernel.size(percent)), kernel.bytes // kernel.footprint
                ((seconds, theirs),) = libcachesim(self.trace, [cell], mean_bytes)
                self.record(seconds, "peer", percent, policy)
                self.differences[policy] = max(self.differences[policy], abs(misses / theirs - 1))
                if policy in self.EQUAL:
                    require_agreement(policy, misses, theirs)

    def cell(self, policy: str, percent: int) -> str:
        millions = self.kernels[percent].requests / 1e6
        ours = self.median("playhead", percent, policy)
        theirs = self.median("peer", percent, policy if policy in self.PAIRED else "lru")
        return f"{millions / ours:.1f} / {millions / theirs:.1f} = {theirs / ours:.1f}x"

    def report(self) -> None:
        show(
            ["policy", "1%", "10%", "misses differ by"],
            (
                [f"`{p}`", self.cell(p, 1), self.cell(p, 10), f"{self.differences[p]:.3%}"]
                for p in self.PAIRED
            ),
        )
        show(
            ["policy", "1%", "10%"],
            ([f"`{p}`", self.cell(p, 1), self.cell(p, 10)] for p in self.OTHERS),
        )
        show(["opening the trace, once"], [[f"{self.kernels[1].decoding_seconds:.1f} s"]])


class SegmentGrid(Contest):
    """A grid in bytes as a whole process: a workspace's first, which compiles, and a later."""

    POLICIES = ("s3fifo", "lfu", "clock", "sieve", "fifo", "lru")

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.trace = segment_trace(folder)
        self.workspace = folder / "segments"
        videos = rows(self.workspace, "catalogue")
        footprint = sum(video["bytes"] for video in videos)
        self.mean_bytes = footprint // sum(video["blocks"] for video in videos)
        self.sizes = [footprint * percent // 100 for percent in range(10, 0, -1)]

    def whole_machine(self) -> Sequence[Step]:
        return [self.run]

    def run(self) -> None:
        forget_simulations(self.workspace, "traces")
        sizes = ",".join(f"{size}B" for size in self.sizes)
        options = ("--policies", ",".join(self.POLICIES), "--sizes", sizes)
        for turn in ("first", "later"):
            forget_simulations(self.workspace)
            self.record(playhead("simulate", self.workspace, *options), turn)
        ours = {(row["policy"], row["size_bytes"]): row for row in rows(self.workspace, "results")}
        cells = [(policy, size) for policy in self.POLICIES for size in self.sizes]
        start = time.perf_counter()
        theirs = libcachesim(self.trace, cells, self.mean_bytes)
        self.record(time.perf_counter() - start, "peer")
        for cell, (_, misses) in zip(cells, theirs, strict=True):
            if cell[0] in SegmentPolicies.EQUAL:
                require_agreement(cell[0], ours[cell]["misses"], misses)

    def report(self) -> None:
        theirs = self.median("peer")
        show(
            ["grid", "Playhead", "libCacheSim", "times as fast"],
            (
                [turn, f"{ours:.1f} s", f"{theirs:.1f} s", f"{theirs / ours:.1f}"]
                for turn in ("first", "later")
                for ours in [self.median(turn)]
            ),
        )


class Executors(Contest):
    """The default grid of `simulate` on one and on two executors of one core each."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        segment_trace(folder)
        self.workspace = folder / "segments"
        # Spark's workers start the executors from the jars of an installation.
        home = folder / "spark-home"
        shutil.rmtree(home, ignore_errors=True)
        home.mkdir()
        (home / "RELEASE").touch()
        (home / "jars").symlink_to(library() / "spark")
        self.variables = (f"SPARK_HOME={home}", "SPARK_SCALA_VERSION=2.13")

    def whole_machine(self) -> Sequence[Step]:
        return [functools.partial(self.run, count) for count in (1, 2)]

    def run(self, count: int) -> None:
        forget_simulations(self.workspace, "traces")
        cluster = (f"--master=local-cluster[{count},1,3072]", "--conf=spark.executor.memory=3g")
        command = ("env", *self.variables, LAUNCHER, "simulate", self.workspace, *cluster)
        for step, seconds in steps(*command).items():
            self.record(seconds, step, count)

    def report(self) -> None:
        show(
            ["step", "one executor", "two", "times as fast"],
            (
                [step, f"{one:.0f} s", f"{two:.0f} s", f"{one / two:.2f}"]
                for step in ("Compiling the trace", "Simulating", "all")
                for one, two in [(self.median(step, 1), self.median(step, 2))]
            ),
        )


def forget_simulations(workspace: Path, *further: str) -> None:
    for name in ("simulations", *further):
        for cached in workspace.glob(f"_playhead/cache/*/{name}"):
            shutil.rmtree(cached)

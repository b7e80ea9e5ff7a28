"""The comparisons of whole processes, from their start to their exit."""

import functools
import itertools
import shutil
import time
from collections.abc import Sequence
from pathlib import Path

from contest import Contest, Step, exported, libcachesim, require_agreement
from harness import JAVA, JAVA_SOURCES, classpath, output, playhead, rows, show, timed

HEADER = ["job", "Playhead", "peer", "times as fast"]


class ProcessContest(Contest):
    name = ""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder

    def report(self) -> None:
        ours, theirs = (self.median(side, self.name) for side in ("playhead", "peer"))
        show(HEADER, [[self.name, f"{ours:.1f} s", f"{theirs:.1f} s", f"{theirs / ours:.2f}"]])


class Grid(ProcessContest):
    """The peer's six fastest policies, at 1% to 10%. Playhead starts without its sorted plays."""

    name = "grid"
    POLICIES = ("arc", "lfu", "clock", "sieve", "fifo", "lru")

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.trace = exported(folder, "speed-seeks")
        footprint = sum(video["blocks"] for video in rows(folder / "speed-seeks", "catalogue"))
        self.sizes = [footprint * percent // 100 for percent in range(10, 0, -1)]

    def whole_machine(self) -> Sequence[Step]:
        return [self.run]

    def run(self) -> None:
        workspace = self.folder / "grid"
        shutil.rmtree(workspace, ignore_errors=True)
        playhead("generate", "--workload", "speed-seeks", "-o", workspace)
        policies, sizes = ",".join(self.POLICIES), ",".join(map(str, self.sizes))
        seconds = playhead("simulate", workspace, "--policies", policies, "--sizes", sizes)
        self.record(seconds, "playhead", self.name)
        cells = [(policy, size) for size, policy in itertools.product(self.sizes, self.POLICIES)]
        start = time.perf_counter()
        results = libcachesim(self.trace, cells)
        self.record(time.perf_counter() - start, "peer", self.name)
        ours = {(r["policy"], int(r["size"])): r["misses"] for r in rows(workspace, "results")}
        for cell, (_, theirs) in zip(cells, results, strict=True):
            require_agreement(cell[0], ours[cell], theirs)


class Demo(ProcessContest):
    """The trivial job gets the launcher's JVM options, and a class-data archive of its own."""

    name = "demo"

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        classes, jar, archive = (folder / f"trivial{end}" for end in ("", ".jar", ".jsa"))
        output(
            "javac",
            "-proc:none",
            "-cp",
            classpath(),
            "-d",
            classes,
            JAVA_SOURCES / "TrivialJob.java",
        )
        output("jar", "cf", jar, "-C", classes, ".")
        job = ("-cp", f"{jar}:{classpath()}", "dev.playhead.bench.TrivialJob", folder / "table")
        no_lambdas = "-Djdk.internal.lambda.disableEagerInitialization=true"
        output(*JAVA, no_lambdas, f"-XX:ArchiveClassesAtExit={archive}", *job)
        self.trivial = functools.partial(timed, *JAVA, f"-XX:SharedArchiveFile={archive}", *job)
        self.demo()

    def whole_machine(self) -> Sequence[Step]:
        return [self.run]

    def run(self) -> None:
        self.record(self.demo(), "playhead", self.name)
        self.record(self.trivial(), "peer", self.name)

    def demo(self) -> float:
        shutil.rmtree(self.folder / "demo", ignore_errors=True)
        return playhead("demo", "-o", self.folder / "demo")

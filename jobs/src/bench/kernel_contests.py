"""The comparisons of single simulations."""

import functools
import itertools
from collections.abc import Sequence
from pathlib import Path

import peer
from contest import Contest, Kernel, Step, exported, libcachesim, require_agreement
from harness import show

WORKLOADS = ("speed-sequential", "speed-seeks")
PAPERS = ("ic", "icc", "gic", "distance", "abm", "pic", "lef", "bfp-f", "bfp-v")
GENERAL = (*peer.POLICIES, "mru")
PUBLISHED_ONLINE = tuple(policy for policy in (*GENERAL, *PAPERS) if policy != "belady")


class Policies(Contest):
    """Every policy beside the peer's, or beside its LRU where it has no such policy."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.traces = {workload: exported(folder, workload) for workload in WORKLOADS}
        self.kernels = {case: Kernel(case[0]) for case in itertools.product(WORKLOADS, (1, 10))}
        self.warm: set[tuple[str, int]] = set()
        # The peer's S3-FIFO fills a cold cache in its own way, and the other two leave details to
        # the implementer. All other counts must be equal.
        self.differences = {"s3fifo": 0.0, "lirs": 0.0, "wtinylfu": 0.0}

    def one_core(self) -> Sequence[Step]:
        slowest_first = sorted(self.kernels, key=lambda case: -case[1])
        return [functools.partial(self.run, *case) for case in slowest_first]

    def run(self, workload: str, percent: int) -> None:
        kernel = self.kernels[workload, percent]
        streams = (*PAPERS, "forecast") if percent == 10 else ()
        if (workload, percent) not in self.warm:
            self.warm.add((workload, percent))
            for policy in (*streams, *GENERAL):
                kernel.ask("warm", policy, percent)
        # Whatever is set beside LRU runs next to it.
        for policy in (*streams, "curve", "mru", *peer.POLICIES):
            seconds, misses = kernel.ask("time", policy, percent)
            self.record(seconds, "playhead", workload, percent, policy)
            if policy in peer.POLICIES:
                cell = (policy, kernel.size(percent))
                ((seconds, theirs),) = libcachesim(self.traces[workload], [cell])
                self.record(seconds, "peer", workload, percent, policy)
                if policy in self.differences:
                    difference = abs(misses / theirs - 1)
                    self.differences[policy] = max(self.differences[policy], difference)
                else:
                    require_agreement(policy, misses, theirs)

    def cell(self, policy: str, workload: str, percent: int) -> str:
        millions = self.kernels[workload, percent].requests / 1e6
        ours = self.median("playhead", workload, percent, policy)
        theirs = self.median(
            "peer", workload, percent, policy if policy in peer.POLICIES else "lru"
        )
        return f"{millions / ours:.1f} / {millions / theirs:.1f} = {theirs / ours:.1f}x"

    def report(self) -> None:
        cases = list(self.kernels)
        names = [f"{workload.removeprefix('speed-')}, {percent}%" for workload, percent in cases]
        show(["policy", *names], ([f"`{p}`", *(self.cell(p, *c) for c in cases)] for p in GENERAL))
        show(
            ["policy", *names[1::2]],
            ([f"`{p}`", *(self.cell(p, *c) for c in cases[1::2])] for p in (*PAPERS, "forecast")),
        )
        runs = (
            self.median("playhead", *c, "curve") / self.median("playhead", *c, "lru") for c in cases
        )
        show(["", *names], [["the LRU curve, in runs of LRU", *(f"{run:.1f}" for run in runs)]])
        show(
            ["policy", "misses differ by at most"],
            ([p, f"{d:.3%}"] for p, d in self.differences.items()),
        )


class Streams(Contest):
    """The papers' policies with few and with many live streams, on as many requests."""

    def __init__(self, _folder: Path) -> None:
        super().__init__()
        self.kernels = {
            "few": Kernel("speed-seeks", "arrival = 20s, duration = 195000s"),
            "many": Kernel("speed-seeks", "arrival = 0.1s, duration = 2100s"),
        }
        for kernel, policy in itertools.product(self.kernels.values(), PAPERS):
            kernel.ask("warm", policy, 10)

    def one_core(self) -> Sequence[Step]:
        return [self.run]

    def run(self) -> None:
        for policy, (name, kernel) in itertools.product(PAPERS, self.kernels.items()):
            self.record(kernel.ask("time", policy, 10)[0], name, policy)

    def report(self) -> None:
        few, many = (
            [1e9 * self.median(name, policy) / kernel.requests for policy in PAPERS]
            for name, kernel in self.kernels.items()
        )
        labels = [
            f"{kernel.live_streams:,} streams, ns a request" for kernel in self.kernels.values()
        ]
        show(
            ["", *(f"`{policy}`" for policy in PAPERS)],
            [
                [labels[0], *(f"{nanos:.0f}" for nanos in few)],
                [labels[1], *(f"{nanos:.0f}" for nanos in many)],
                ["times as slow", *(f"{b / a:.1f}" for a, b in zip(few, many, strict=True))],
            ],
        )


class Memory(Contest):
    """What a simulation retains for each distinct block. It does not vary, so one run is enough."""

    def __init__(self, _folder: Path) -> None:
        super().__init__()

    def report(self) -> None:
        tenth = "videos.count = 100, arrival = 20s"
        kernels = [Kernel("speed-seeks", f"{tenth}, duration = {s}s") for s in (20_250, 202_500)]
        show(
            ["policy", *(f"{k.requests:,} requests for {k.footprint:,} blocks" for k in kernels)],
            (
                [f"`{policy}`", *(self.per_block(k, policy, 10) for k in kernels)]
                for policy in (*PUBLISHED_ONLINE, "forecast")
            ),
        )
        whole = Kernel("speed-seeks")
        show(
            ["size", "`lru`"],
            ([f"{p}%", self.per_block(whole, "lru", p)] for p in (1, 10, 50, 100)),
        )

    @staticmethod
    def per_block(kernel: Kernel, policy: str, percent: int) -> str:
        # The first run of a policy also loads its classes.
        kernel.ask("warm", policy, percent)
        return f"{kernel.ask('memory', policy, percent)[1] / kernel.footprint:.1f}"

"""Whole commands on the segment log, beside the build whose launcher PLAYHEAD_EARLIER names."""

import collections
import functools
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from contest import Contest, Step
from harness import LAUNCHER, show, steps, timed
from segment_contests import segment_log

CACHE_BYTES = 40 << 30
ADVICE = ("--target-miss", "0.4", "--servers", "nginx", "--policies", "lru")


def with_status(log: Path) -> Path:
    """The same lines, as a plain LRU cache that leaves the tokens out would have logged them."""
    marked = log.with_name("speed-segments-status.log")
    if marked.exists():
        return marked
    held: collections.OrderedDict[bytes, int] = collections.OrderedDict()
    used = 0
    partial = marked.with_suffix(".partial")
    with log.open("rb") as lines, partial.open("wb") as out:
        for line in lines:
            fields = line.split(b" ", 10)
            path = fields[6].partition(b"?")[0]
            out.write(line[:-1] + (b" HIT\n" if path in held else b" MISS\n"))
            if path not in held:
                held[path] = int(fields[9])
                used += held[path]
            held.move_to_end(path)
            while used > CACHE_BYTES:
                used -= held.popitem(last=False)[1]
    return partial.rename(marked)


class Earlier(Contest):
    """`advise` and `calibrate` are for nginx, each as the first command after an ingest.

    `advise` is also timed after `run`, whose caches both builds then find.
    """

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder
        self.log = segment_log(folder)
        self.launchers = {"this": LAUNCHER}
        if "PLAYHEAD_EARLIER" in os.environ:
            self.launchers["earlier"] = Path(os.environ["PLAYHEAD_EARLIER"])
        for name, launcher in self.launchers.items():
            if not (folder / f"{name}-status").exists():
                timed(launcher, "ingest", with_status(self.log), "-o", folder / f"{name}-status")

    def whole_machine(self) -> Sequence[Step]:
        return [
            functools.partial(command, name)
            for command in (self.run, self.advise_after_run, self.advise, self.calibrate)
            for name in self.launchers
        ]

    def run(self, name: str) -> None:
        shutil.rmtree(self.folder / name, ignore_errors=True)
        taken = steps(self.launchers[name], "run", self.log, "-o", self.folder / name)
        for step, seconds in taken.items():
            self.record(seconds, "run" if step == "all" else step, name)

    def advise_after_run(self, name: str) -> None:
        seconds = timed(self.launchers[name], "advise", self.folder / name, *ADVICE)
        self.record(seconds, "advise after run", name)

    def advise(self, name: str) -> None:
        self.afresh(name, "advise", self.folder / name, *ADVICE)

    def calibrate(self, name: str) -> None:
        self.afresh(name, "calibrate", self.folder / f"{name}-status", "--servers", "nginx")

    def afresh(self, name: str, command: str, workspace: Path, *options: str) -> None:
        shutil.rmtree(workspace / "_playhead/cache", ignore_errors=True)
        self.record(timed(self.launchers[name], command, workspace, *options), command, name)

    def report(self) -> None:
        show(
            ["command", *self.launchers],
            (
                [f"`{command}`", *(f"{self.median(command, n):.1f} s" for n in self.launchers)]
                for command in ("run", "advise after run", "advise", "calibrate")
            ),
        )

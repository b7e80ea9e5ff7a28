"""Sets `forecast` against every other online policy, on real logs and all shipped workloads."""

import itertools
import os
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, playhead, rows, show
from kernel_contests import PUBLISHED_ONLINE

BOUND = "belady:bypass=true"
SIZES = ("1%", "3%", "10%")
WITHOUT = {signal: f"forecast:{signal}=false" for signal in ("streams", "loops", "popularity")}
# The policy was developed with seed 1.
SEED = 2
LARGE = ("entertainment", "speed-seeks", "speed-sequential")
VISIT_GAP_SECONDS = 10


@dataclass
class Case:
    """The miss ratio of each policy, on one log and at one size."""

    log: str
    ratios: dict[str, float]

    @property
    def rival(self) -> str:
        return min(PUBLISHED_ONLINE, key=self.ratios.__getitem__)

    def lead(self, policy: str = "forecast") -> float:
        return self.ratios[self.rival] - self.ratios[policy]

    def closed(self) -> float:
        """The share of the rival's distance from the bound. Where it has none, none is closed."""
        return self.lead() / self.lead(BOUND) if self.lead(BOUND) > 0 else 0

    def __str__(self) -> str:
        own, other, bound = (self.ratios[p] for p in ("forecast", self.rival, BOUND))
        return f"{own:.3f}, `{self.rival}` {other:.3f}, {bound:.3f}: {self.closed():.0%}"


def denser(log: Path, target: Path) -> Path:
    """Rewrites a Lancaster log so that its visits, each up to a stop, start at even distances."""
    header, marker, body = log.read_text(errors="replace").partition("# Start of actions\n")
    visits: dict[str, tuple[int, float]] = {}
    numbers = itertools.count()
    actions = []
    for line in filter(None, body.split("\n")):
        time, viewer, video, action, *rest = line.split("\t")
        if viewer not in visits:
            visits[viewer] = (next(numbers), float(time))
        number, start = visits.pop(viewer) if action.strip() == "stop" else visits[viewer]
        moved = float(time) - start + VISIT_GAP_SECONDS * number
        actions.append((moved, "\t".join([f"visit{number}", video, action, *rest])))
    actions.sort(key=lambda timed: timed[0])
    target.write_text(header + marker + "".join(f"{time}\t{text}\n" for time, text in actions))
    return target


def workspaces(folder: Path, data: Path) -> Iterator[tuple[str, Path]]:
    workspace = folder / "audience"
    target = ("-o", workspace, "--overwrite")
    for name in ("eurovision", "cheese"):
        log = data / "lancaster" / f"{name}.actions"
        for label, file in ((name, log), (f"{name}, denser", denser(log, folder / log.name))):
            playhead("ingest", file, *target)
            yield label, workspace
    for file in sorted((ROOT / "conf/workloads").glob("*.conf")):
        playhead("generate", "--workload", file, "--seed", SEED, *target)
        yield file.stem, workspace


def simulate(log: str, workspace: Path) -> list[Case]:
    print(log, file=sys.stderr, flush=True)
    policies = [*PUBLISHED_ONLINE, BOUND, "forecast", *(() if log in LARGE else WITHOUT.values())]
    cells = ("--policies", ",".join(policies), "--sizes", ",".join(SIZES))
    plain = ("--set", "simulate.lru-curve=false", "--set", "simulate.detailed-videos=0")
    playhead("simulate", workspace, *cells, *plain)
    results = rows(workspace, "results")
    return [
        Case(log, {r["label"]: r["miss_ratio"] for r in results if r["size"] == size})
        for size in SIZES
    ]


def summary(name: str, cases: list[Case]) -> list[object]:
    return [
        name,
        len(cases),
        sum(case.lead() > 0 for case in cases),
        f"{statistics.mean(case.closed() for case in cases):.0%}",
        f"{min(case.lead() for case in cases):+.4f}",
    ]


def cost_without(signal: str, cases: list[Case]) -> str:
    return f"{statistics.mean(case.lead() - case.lead(WITHOUT[signal]) for case in cases):+.3f}"


def main(folder: Path) -> None:
    if "PLAYHEAD_DATA" not in os.environ:
        raise SystemExit("Set PLAYHEAD_DATA to the folder of public logs. See docs/testing.md.")
    found = workspaces(folder, Path(os.environ["PLAYHEAD_DATA"]))
    logs = {log: simulate(log, workspace) for log, workspace in found}
    show(["log", *SIZES], ([log, *cases] for log, cases in logs.items()))
    everything = list(itertools.chain(*logs.values()))
    show(
        ["logs", "cases", "won", "gap closed, mean", "smallest lead"],
        [
            summary("all", everything),
            summary("all but cheese", [c for c in everything if not c.log.startswith("cheese")]),
            summary("eurovision", [c for c in everything if c.log.startswith("eurovision")]),
        ],
    )
    show(
        ["log", *(f"without `{signal}`" for signal in WITHOUT)],
        (
            [log, *(cost_without(signal, cases) for signal in WITHOUT)]
            for log, cases in logs.items()
            if log not in LARGE
        ),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))

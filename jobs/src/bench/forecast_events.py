"""Sets `forecast` against the other online policies on player events, real and synthetic."""

import itertools
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import peer
from harness import ROOT, playhead, show
from rivals import (
    BELADY,
    RIVALS,
    SEED,
    SIZES,
    SUMMARY,
    TUNED_LRFU,
    Case,
    column,
    cost_without,
    export,
    simulate,
    summary,
)

SIGNALS = ("streams", "loops", "popularity")
REAL = ("eurovision", "cheese")
WORKLOADS = (
    *(file.stem for file in sorted((ROOT / "conf/workloads").glob("abm-*.conf"))),
    "entertainment",
    "lecture",
    "lef-beta",
    "lef-full",
    "pic",
    "speed-seeks",
    "speed-sequential",
)
VISIT_GAP_SECONDS = 10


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
    for name in REAL:
        log = data / "lancaster" / f"{name}.actions"
        for label, file in ((name, log), (f"{name}, denser", denser(log, folder / log.name))):
            playhead("ingest", file, *target)
            yield label, workspace
    for name in WORKLOADS:
        playhead("generate", "--workload", name, "--seed", SEED, *target)
        yield name, workspace


def cases(log: str, workspace: Path) -> list[Case]:
    print(log, file=sys.stderr, flush=True)
    without = [f"forecast:{signal}=false" for signal in SIGNALS] if log.startswith(REAL) else []
    results = simulate(workspace, [*RIVALS, *TUNED_LRFU, BELADY, "forecast", *without])
    ratios = [column(size, "miss_ratio") for size in results]
    if log.startswith(REAL):
        # All blocks have one size, so the peer's ratios of bytes are those of requests.
        trace = export(workspace, workspace.with_suffix(".bin"))
        for by_policy, size in zip(ratios, results, strict=True):
            by_policy |= peer.learned(trace, int(size["lru"]["size_bytes"]))
    return [Case(log, by_policy) for by_policy in ratios]


def report(logs: dict[str, list[Case]]) -> None:
    show(["log", *SIZES], ([log, *sizes] for log, sizes in logs.items()))
    everything = list(itertools.chain(*logs.values()))
    groups = {
        "all": everything,
        "all but `abm`": [case for case in everything if not case.log.startswith("abm")],
        "eurovision": [case for case in everything if case.log.startswith("eurovision")],
    }
    groups |= {
        f"{name}, with `lrfu` tuned": [replace(c, rivals=(*RIVALS, *TUNED_LRFU)) for c in group]
        for name, group in groups.items()
    }
    show(["logs", *SUMMARY], ([name, *summary(group)] for name, group in groups.items()))
    show(
        ["log", *peer.LEARNED],
        (
            [log, *(", ".join(f"{case.ratios[p]:.3f}" for case in sizes) for p in peer.LEARNED)]
            for log, sizes in logs.items()
            if log.startswith(REAL)
        ),
    )
    show(
        ["log", *(f"without `{signal}`" for signal in SIGNALS)],
        (
            [log, *(cost_without(signal, sizes) for signal in SIGNALS)]
            for log, sizes in logs.items()
            if log.startswith(REAL)
        ),
    )


def main(folder: Path, data: Path) -> None:
    report({log: cases(log, workspace) for log, workspace in workspaces(folder, data)})

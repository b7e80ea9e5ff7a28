"""Sets `forecast` against the other policies on servers' logs of adaptive players."""

import sys
from collections.abc import Sequence
from pathlib import Path

import peer
from harness import JAVA, JAVA_SOURCES, ROOT, classpath, output, playhead, show
from rivals import (
    BELADY,
    RIVALS,
    SEED,
    SIZES,
    SUMMARY,
    TUNED_LRFU,
    Case,
    Results,
    column,
    cost_without,
    export,
    simulate,
    summary,
)

OWN_WORKLOADS = Path(__file__).parent / "segment-logs"
WORKLOADS = {
    **{name: ROOT / f"conf/workloads/{name}.conf" for name in ("adaptive", "live")},
    **{name: OWN_WORKLOADS / f"{name}.conf" for name in ("ladder", "mixed", "shared", "premieres")},
}
SIGNALS = ("streams", "loops", "popularity", "renditions")
FOR_REQUESTS = "forecast:bytes=false"
# Each case takes the best of these for itself, which favours the rivals.
GRIDS: dict[str, dict[str, tuple[float, ...]]] = {
    "s3fifo": {"small": (0.02, 0.3, 0.6), "ghost": (3,), "promote": (1,)},
    "wtinylfu": {"window": (0.1, 0.3, 0.6), "sample": (40, 160)},
    "lirs": {"cold": (0.1, 0.3), "history": (3,)},
    "2q": {"in": (0.1, 0.5), "out": (2,)},
    "s4lru": {"segments": (2, 7)},
    "pic": {"alpha": (0.05, 0.2, 0.9), "period": (10, 600)},
    "abm": {"threshold": (0, 0.002, 0.05)},
    "bfp-f": {"pages": (10,)},
    "bfp-v": {"pages": (10,), "half-life": (1800,)},
}
TUNED = TUNED_LRFU + tuple(
    f"{policy}:{name}={value}"
    for policy, grid in GRIDS.items()
    for name, values in grid.items()
    for value in values
)
OWN = ("forecast", FOR_REQUESTS, *(f"forecast:{signal}=false" for signal in SIGNALS))
POLICIES = (*RIVALS, *TUNED, BELADY, "pfoo-l", "pfoo-l:bytes=false", *OWN)


def probe(
    workload: Path, trace: Path, policies: Sequence[str], sizes: Sequence[str], *hours: int
) -> list[Results]:
    """Replays a workload's segment requests in the kernel, and writes them for the peer."""
    java = (*JAVA, "-Xmx3g", "-cp", classpath(), JAVA_SOURCES / "SegmentProbe.java")
    printed = output(*java, workload, SEED, trace, ",".join(sizes), ",".join(policies), *hours)
    results: dict[str, Results] = {size: {} for size in sizes}
    for size, policy, *figures in map(str.split, printed.splitlines()):
        names = ("size_bytes", "miss_ratio", "byte_miss_ratio")
        results[size][policy] = dict(zip(names, map(float, figures), strict=True))
    return list(results.values())


def generated(name: str, folder: Path) -> list[Results]:
    print(name, file=sys.stderr, flush=True)
    return probe(WORKLOADS[name], folder / f"{name}.bin", POLICIES, SIZES)


def real(folder: Path, data: Path) -> list[Results]:
    workspace = folder / "nginx-hls"
    playhead("ingest", data / "nginx-hls/access.log", "-o", workspace, "--overwrite")
    export(workspace, folder / "nginx-hls.bin")
    return simulate(workspace, POLICIES)


def learned(name: str, folder: Path, results: list[Results]) -> list[dict[str, float]]:
    trace = folder / f"{name}.bin"
    return [peer.learned(trace, int(size["lru"]["size_bytes"])) for size in results]


def reachable(name: str, folder: Path) -> list[object]:
    """The last three of 40 hours, for a `forecast` that has seen one hour before them, or all 37.

    By then its tables hold the generator's probabilities, but it knows none of the draws.
    """
    workload, trace = folder / "long.conf", folder / "long.bin"
    workload.write_text(WORKLOADS[name].read_text() + "\nduration = 40h\n")
    fresh = probe(workload, trace, [*RIVALS, BELADY, "forecast"], SIZES, 1)
    sizes = [f"{size['lru']['size_bytes']:.0f}B" for size in fresh]
    cells = []
    for of_size, other in zip(fresh, probe(workload, trace, ["forecast"], sizes, 37), strict=True):
        known = {"informed": other["forecast"]["byte_miss_ratio"]}
        case = Case(name, column(of_size, "byte_miss_ratio") | known)
        cells.append(f"{case.closed():.0%}, {case.closed('informed'):.0%}")
    return [name, *cells]


def ratios(sizes: list[Case], policy: str = "") -> str:
    return ", ".join(f"{case.ratios[policy or case.rival]:.3f}" for case in sizes)


def report(logs: dict[str, list[Results]]) -> None:
    def cases(measure: str, rivals: Sequence[str], contender: str) -> dict[str, list[Case]]:
        return {
            log: [Case(log, column(size, measure), rivals, contender) for size in sizes]
            for log, sizes in logs.items()
        }

    plain = cases("byte_miss_ratio", RIVALS, "forecast")
    tuned = cases("byte_miss_ratio", (*RIVALS, *TUNED), "forecast")
    requests = cases("miss_ratio", (*RIVALS, *TUNED), FOR_REQUESTS)
    summaries = (
        [name, *summary([case for log in WORKLOADS for case in group[log]])]
        for name, group in (("at their defaults", plain), ("tuned", tuned))
    )
    show(["rivals, on the synthetic logs", *SUMMARY], summaries)
    show(["log", *SIZES], ([log, *sizes] for log, sizes in plain.items()))
    show(
        ["log", "best rival, tuned", "`pfoo-l`"],
        ([log, ratios(sizes), ratios(sizes, "pfoo-l")] for log, sizes in tuned.items()),
    )
    policies = ("forecast", FOR_REQUESTS, "", "pfoo-l:bytes=false")
    show(
        ["log", *(f"`{policy}`" if policy else "best rival, tuned" for policy in policies)],
        ([log, *(ratios(sizes, p) for p in policies)] for log, sizes in requests.items()),
    )
    show(
        ["log", *(f"without `{signal}`" for signal in SIGNALS)],
        ([log, *(cost_without(s, sizes) for s in SIGNALS)] for log, sizes in plain.items()),
    )


def main(folder: Path, data: Path) -> None:
    logs = {name: generated(name, folder) for name in WORKLOADS}
    logs["nginx-hls"] = real(folder, data)
    report(logs)
    found = {name: learned(name, folder, results) for name, results in logs.items()}
    show(
        ["log", *peer.LEARNED],
        (
            [name, *(", ".join(f"{size[p]:.3f}" for size in sizes) for p in peer.LEARNED)]
            for name, sizes in found.items()
        ),
    )
    show(["log", *SIZES], [reachable("adaptive", folder)])

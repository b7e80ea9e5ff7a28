"""Predicts three nginx in each layout, and Traffic Server with prefetching, and then measures them.

usage: fleet.py SCRATCH_FOLDER [layouts|prefetch]
"""

import re
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import edges
import proxies
from harness import LAUNCHER, output, playhead, rows, show
from replay import FLEET_LOG_FORMAT, ORIGIN_RATE, Request, write_log
from stock import AT_ONCE, audience, ingest
from stock_cases import LATENCY

QUICK = "--policies", "lru", "--no-changes"
# The audience, the target, further options, and the layouts to run.
LAYOUTS = [
    ("segments", ("--target-miss", 0.6), (), ("separate", "hashed", "shield")),
    ("segments", ("--target-miss", 0.35), ("--access", "public"), ("hashed", "shield")),
    ("segments", ("--target-miss", 0.45), ("--hash-by", "title"), ("hashed",)),
    ("ranges", ("--target-byte-miss", 0.5), (), ("hashed", "shield")),
    ("ranges", ("--target-byte-miss", 0.5), ("--hash-by", "title"), ("hashed",)),
]
# How many segments ahead, the origin's latency, the access, and the target for the bytes.
PREFETCHING = [
    (1, LATENCY, "checked", 0.7),
    (2, LATENCY, "checked", 0.55),
    (1, 0.1, "checked", 0.7),
    (1, 0.1, "public", 0.55),
]


@dataclass(frozen=True)
class Trial:
    """A configuration with its row of `advice`."""

    name: str
    audience: str
    folder: Path
    files: dict[str, str]
    predicted: dict[str, Any]
    latency: float = LATENCY
    addresses: edges.Addresses | None = None

    def ratio(self, column: str) -> float:
        """A count of bytes, as a share of those that the viewers get."""
        asked = self.predicted["origin_bytes"] / self.predicted["byte_miss_ratio"]
        return float(self.predicted[column] / asked)


def plan_layouts(folder: Path) -> list[Trial]:
    trials: list[Trial] = []
    for name in {name for name, *_ in LAYOUTS}:
        write_log(audience(folder, name), log := folder / f"fleet-{name}.log", edges.EDGES)
        out = "-o", log.with_suffix(""), "--overwrite"
        playhead("ingest", log, "--log-format", FLEET_LOG_FORMAT, *out)
    for name, target, options, layouts in LAYOUTS:
        workspace, addresses = folder / f"fleet-{name}", edges.Addresses.free()
        server = "--servers", f"nginx:latency={LATENCY}s:origin-rate={ORIGIN_RATE}B"
        printed = output(
            LAUNCHER, "advise", workspace, *target, *options, *server, *QUICK, *addresses.options()
        )
        advice = {row["layout"]: row for row in rows(workspace, "advice") if row["kind"] == "stock"}
        for layout in layouts:
            title = " ".join(
                map(str, [layout + ", ranges" * (name == "ranges"), *target, *options])
            )
            place, files = folder / f"trial-{len(trials)}", edges.files_of(printed, layout)
            trials.append(Trial(title, name, place, files, advice[layout], addresses=addresses))
    return trials


def plan_prefetching(folder: Path) -> list[Trial]:
    write_log(audience(folder, "large segments"), log := folder / "prefetch.log")
    workspace = ingest(log)
    trials: list[Trial] = []
    for ahead, latency, access, limit in PREFETCHING:
        place = folder / f"prefetch-{len(trials)}"
        server = "--servers", f"trafficserver:prefetch={ahead}:latency={latency}s:min-uses=1"
        options = "--target-byte-miss", limit, "--access", access, "--cache-path", place / "cache"
        printed = output(LAUNCHER, "advise", workspace, *server, *options, *QUICK)
        files = proxies.printed_files(printed, "trafficserver")
        name = f"{ahead} ahead, {1000 * latency:.0f} ms, {access}"
        advice = rows(workspace, "advice")[0]
        trials.append(Trial(name, "large segments", place, files, advice, latency))
    return trials


def rest_of_titles(requests: list[Request]) -> list[Request]:
    """The segments that nobody asks for, up to each title's last that anyone does.

    Each is as large as another of its rendition.
    """
    renditions: dict[tuple[str, str, int], dict[int, Request]] = defaultdict(dict)
    last: dict[Path, int] = defaultdict(int)
    for request in requests:
        head, digits, tail = re.split(r"(\d+)(?=\.\w+$)", request.path)
        width = len(digits) if digits.startswith("0") else 0
        renditions[head, tail, width][int(digits)] = request
        title = Path(request.path).parents[1]
        last[title] = max(last[title], int(digits))
    asked = {request.path for request in requests}
    rest = []
    for (head, tail, width), known in renditions.items():
        models = list(known.values())
        for number in range(last[Path(models[0].path).parents[1]] + 1):
            if (path := f"{head}{number:0{width}}{tail}") not in asked:
                rest.append(replace(models[number % len(models)], path=path))
    return rest


def compared(predicted: float, measured: float) -> list[str]:
    return [f"{measured:.3f}", f"{predicted - measured:+.3f}"]


def run_layout(trial: Trial) -> list[list[object]]:
    """Hashed edges run a second time, without the one that owned most."""
    assert trial.addresses
    advice, requests = trial.predicted, audience(trial.folder.parent, trial.audience)
    setup = trial.folder, trial.files, trial.addresses, requests, trial.latency
    whole = edges.measure(*setup)
    sizes = [size >> 20 for size in (advice["size_bytes"], advice["shield_bytes"]) if size]
    lines: list[list[object]] = [
        [
            trial.name,
            " + ".join(map(str, sizes)),
            *compared(advice["miss_ratio"], whole.viewers.miss_ratio),
            *compared(advice["byte_miss_ratio"], whole.viewers.byte_miss_ratio),
            *compared(trial.ratio("internal_bytes"), whole.between_servers),
            *compared(trial.ratio("busiest_bytes"), whole.busiest_server),
            f"{advice['origin_requests'] / whole.viewers.origin_requests - 1:+.1%}",
            f"{whole.viewers.late_seconds:.1f}",
        ]
    ]
    if whole.largest_owner is not None and trial.audience == "segments":
        rest = edges.measure(*setup, lost=whole.largest_owner).viewers
        misses = compared(advice["one_lost_miss_ratio"], rest.miss_ratio)
        volume = compared(trial.ratio("one_lost_origin_bytes"), rest.byte_miss_ratio)
        late = f"{rest.late_seconds:.1f}"
        lines.append(["the same, one edge lost", sizes[0], *misses, *volume, *[""] * 5, late])
    return lines


def run_prefetching(trial: Trial) -> list[object]:
    advice, requests = trial.predicted, audience(trial.folder.parent, trial.audience)
    setup = trial.folder, trial.files, requests, trial.latency
    measured = proxies.measure("trafficserver", *setup, True, rest_of_titles(requests))
    return [
        trial.name,
        advice["size_bytes"] >> 20,
        *compared(advice["miss_ratio"], measured.miss_ratio),
        *compared(advice["byte_miss_ratio"], measured.byte_miss_ratio),
        *compared(trial.ratio("wasted_bytes"), measured.wasted_ratio),
        f"{advice['origin_requests'] / measured.origin_requests - 1:+.1%}",
        f"{measured.late_seconds:.1f}",
    ]


def main(folder: Path, parts: list[str]) -> None:
    """Every prediction is made before any server runs."""
    layouts = plan_layouts(folder) if "layouts" in parts else []
    prefetching = plan_prefetching(folder) if "prefetch" in parts else []
    ratios = "MiB", "miss ratio", "error", "byte miss ratio", "error"
    last = "error in origin requests", "late, s"
    with ProcessPoolExecutor(AT_ONCE) as pool:
        of_layouts = pool.map(run_layout, layouts)
        of_prefetching = pool.map(run_prefetching, prefetching)
        loads = "between servers", "error", "busiest server", "error"
        show(
            ["layout", *ratios, *loads, *last],
            (line for layout_lines in of_layouts for line in layout_lines),
        )
        show(["prefetching", *ratios, "in vain", "error", *last], of_prefetching)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:] or ["layouts", "prefetch"])

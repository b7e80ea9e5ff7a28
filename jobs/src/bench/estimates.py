"""Measures time windows, samples, successive halving and twins against exact runs."""

import statistics
import sys
from pathlib import Path

from harness import ROOT, playhead, rows, show
from segment_contests import segment_trace

CELLS = ["--policies", "lru,pic,lef", "--sizes", "3%,10%,30%"]


def generated(folder: Path, workload: str, changes: str) -> Path:
    file = folder / f"{workload}.conf"
    file.write_text((ROOT / "conf/workloads" / file.name).read_text() + changes)
    playhead("generate", "--workload", file, "-o", folder / workload, "--overwrite")
    return folder / workload


def errors(workspace: Path, *estimates: list[str]) -> list[list[str]]:
    for options in ([], *estimates):
        playhead("simulate", workspace, *CELLS, *options)
    results = rows(workspace, "results")
    exact = {(r["label"], r["size"]): r["miss_ratio"] for r in results if not r["estimate"]}
    lines = []
    for scenario in sorted({r["scenario"] for r in results if r["estimate"]}):
        sampled = [r for r in results if r["scenario"] == scenario]
        off = [r["miss_ratio"] - exact[r["label"], r["size"]] for r in sampled]
        stated = [2 * r["standard_error"] for r in sampled if r["standard_error"] is not None]
        covered = sum(abs(error) <= margin for error, margin in zip(off, stated, strict=False))
        lines.append(
            [
                workspace.name,
                scenario,
                f"{sum(map(abs, off)) / len(off):.4f}",
                f"{max(off, key=abs):+.4f}",
                f"{sum(stated) / len(stated):.4f}" if stated else "",
                f"{covered} of {len(stated)}" if stated else "",
            ]
        )
    return lines


def by_object(folder: Path, seeds: int = 6) -> list[list[str]]:
    """Samples of 2% of the segment log's objects, each chosen by another seed."""
    segment_trace(folder)
    workspace = folder / "segments"
    policies = "lru,s3fifo,wtinylfu,gdsf,nginx:inactive=30d,varnish:ttl=30d,trafficserver,squid"
    cells = ["--policies", policies, "--sizes", "3%,10%,30%", "--set", "simulate.lru-curve=false"]
    playhead("simulate", workspace, *cells)
    results = rows(workspace, "results")
    exact = {(r["label"], r["size"]): r["miss_ratio"] for r in results if not r["estimate"]}
    found: dict[str, list[tuple[float, float]]] = {}
    for seed in range(1, seeds + 1):
        sample = ["--sample", "2%", "--sample-by", "object", "--set", f"seed={seed}"]
        playhead("simulate", workspace, *cells, *sample)
        for row in rows(workspace, "results"):
            if row["estimate"]:
                error = abs(row["miss_ratio"] - exact[row["label"], row["size"]])
                for name in (row["policy"], "all"):
                    found.setdefault(name, []).append((error, 2 * row["standard_error"]))
    return [
        [
            name,
            f"{statistics.mean(error for error, _ in pairs):.4f}",
            f"{max(pairs)[0]:.4f}",
            f"{statistics.mean(margin for _, margin in pairs):.4f}",
            f"{sum(error <= margin for error, margin in pairs)} of {len(pairs)}",
        ]
        for name, pairs in sorted(found.items())
    ]


def halving(workspace: Path) -> list[list[str]]:
    best, work = {}, {}
    for search in ("halving", "grid"):
        playhead("tune", workspace, "--grid", "abm", "--search", search)
        cells = rows(workspace, "tuning")
        best[search] = {c["size"]: c["miss_ratio"] for c in cells if c["best"]}
        work[search] = sum(c["portion"] for c in cells)
    share = f"{work['halving'] / work['grid']:.2f}"
    return [
        [workspace.name, size, f"{ratio:.4f}", f"{best['halving'][size]:.4f}", share]
        for size, ratio in best["grid"].items()
    ]


def twin(folder: Path, workload: str) -> list[str]:
    """The worst error of a twin at 1x, and of a twin of a fifth of the audience at 5x."""
    whole, fifth = folder / f"{workload}-1x", folder / f"{workload}-0.2x"
    for original, audience in ((whole, "1x"), (fifth, "0.2x")):
        log = folder / "access.log"
        playhead(
            "generate", "--workload", workload, "--audience", audience, "-o", log, "--overwrite"
        )
        playhead("ingest", log, "-o", original, "--overwrite")
    playhead("generate", "--like", whole, "-o", folder / "twin", "--overwrite")
    twin_errors = rows(folder / "twin", "twin_errors")
    truth = {(r["policy"], r["size_bytes"]): r["original_miss_ratio"] for r in twin_errors}
    playhead("generate", "--like", fifth, "--audience", "5x", "-o", folder / "twin", "--overwrite")
    sizes = ",".join(sorted({f"{size}B" for _, size in truth}))
    playhead("simulate", folder / "twin", "--policies", "lru,lef", "--sizes", sizes)
    scaled = rows(folder / "twin", "results")
    both = (
        [r["twin_miss_ratio"] - r["original_miss_ratio"] for r in twin_errors],
        [r["miss_ratio"] - truth[r["policy"], r["size_bytes"]] for r in scaled],
    )
    return [workload, *(f"{max(off, key=abs):+.4f}" for off in both)]


def main(folder: Path) -> None:
    show(["policy", "mean error", "worst error", "stated ±", "covered"], by_object(folder))
    windows, sample = ["--partition", "time:1d"], ["--sample", "10%"]
    show(
        ["workload", "estimate", "mean error", "worst error", "stated ±", "covered"],
        errors(generated(folder, "lecture", "duration = 5d\narrival = 100s"), windows, sample)
        + errors(generated(folder, "pic", ""), windows, sample)
        + errors(generated(folder, "speed-seeks", "arrival = 8s"), sample),
    )
    show(
        ["workload", "size", "the grid's best", "halving's", "share of the work"],
        halving(generated(folder, "abm-ldt4", ""))
        + halving(generated(folder, "lecture", "arrival = 100s")),
    )
    show(
        ["workload", "twin at 1x", "twin of a fifth at 5x"],
        [twin(folder, workload) for workload in ("adaptive", "live")],
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Predicts nginx, Varnish, Traffic Server and Squid, and then measures them on loopback.

usage: stock.py SCRATCH_FOLDER [advised] [SERVER...]

With `advised`, it leaves out the configurations that are written by hand.
"""

import json
import os
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from harness import LAUNCHER, ROOT, output, playhead, rows, show
from proxies import ORIGIN, SERVERS, measure, printed_files
from replay import LOG_FORMAT, Measured, Request, in_pairs, scaled, write_log
from stock_cases import AUDIENCES, CONCURRENT, DEFAULTS, FASTER, RANGES, SETTINGS, SLOW, Case

AT_ONCE = int(os.environ.get("REPLAYS_AT_ONCE", "4"))
# Its log, docs/walkthrough.log.gz, is nginx's own of the defaults at 32 MiB, and has no tokens.
WALKTHROUGH = "walk-through"
TARGETS = [
    ("segments", "--target-miss", 0.6),
    ("segments", "--target-byte-miss", 0.5),
    ("segments", "--target-miss", 0.35),
    ("ranges", "--target-byte-miss", 0.5),
]


@dataclass(frozen=True)
class Trial:
    """A case with what was predicted for it. Only advice has a target."""

    case: Case
    folder: Path
    miss_ratio: float
    byte_miss_ratio: float
    target: tuple[str, float] | None = None
    origin_requests: int = 0


def audience(folder: Path, name: str) -> list[Request]:
    workload, smaller = AUDIENCES[name]
    log = folder / Path(workload).stem / "access.log"
    if not log.exists():
        playhead("generate", "--workload", Path(__file__).with_name(workload), "-o", log)
    requests = scaled(log.with_suffix(".requests.csv"), FASTER, smaller)
    return in_pairs(requests, 0.4 * SLOW) if name == "pairs" else requests


def ingest(log: Path) -> Path:
    playhead("ingest", log, "--log-format", LOG_FORMAT, "-o", log.with_suffix(""), "--overwrite")
    return log.with_suffix("")


def predict(case: Case, workspace: Path, folder: Path) -> Trial:
    policy, size = case.policy + case.origin, f"{case.mebibytes}MiB"
    shutil.rmtree(workspace / "results", ignore_errors=True)
    playhead("simulate", workspace, "--policies", policy, "--sizes", size)
    (result,) = rows(workspace, "results")
    cache = str(folder / "cache")
    files = {name: text.replace("{cache}", cache) for name, text in case.files.items()}
    return Trial(
        replace(case, files=files), folder, result["miss_ratio"], result["byte_miss_ratio"]
    )


def advise(case: Case, workspace: Path, folder: Path, flag: str, limit: float) -> Trial | None:
    server = case.server + ("" if case.name == WALKTHROUGH else case.origin)
    options = (
        "--servers",
        server,
        "--policies",
        "lru",
        "--cache-path",
        folder / "cache",
        "--no-changes",
    )
    printed = output(LAUNCHER, "advise", workspace, flag, limit, "--origin", ORIGIN, *options)
    advice = next(row for row in rows(workspace, "advice") if row["kind"] == "stock")
    if advice["size_bytes"] is None:
        print(f"{case.server} is said to reach {flag} {limit} on {case.audience} at no size.\n")
        return None
    files = printed_files(printed, case.server)
    case = replace(case, policy=advice["policy"], mebibytes=advice["size_bytes"] >> 20, files=files)
    ratios = advice["miss_ratio"], advice["byte_miss_ratio"]
    return Trial(case, folder, *ratios, (flag, limit), advice["origin_requests"])


def plan(folder: Path, servers: list[str], by_hand: bool) -> list[Trial]:
    """Every prediction is made before any server runs."""
    workspaces = {}
    for name in AUDIENCES:
        write_log(audience(folder, name), log := folder / f"{name.replace(' ', '-')}.log")
        workspaces[name] = ingest(log)
    trials: list[Trial] = []
    for server in servers:
        for case in DEFAULTS + RANGES + SETTINGS + CONCURRENT:
            if by_hand and case.server == server:
                place = folder / f"{server}-{len(trials)}"
                trials.append(predict(case, workspaces[case.audience], place))
        for kind, flag, limit in TARGETS:
            name = f"large {kind}" if server == "trafficserver" else kind
            case = Case("advised" if kind == "segments" else "ranges, advised", name, server, 0, {})
            place = folder / f"{server}-{len(trials)}"
            trials += filter(None, [advise(case, workspaces[name], place, flag, limit)])
    if "nginx" in servers:
        log = Path(shutil.copy(ROOT / "docs/walkthrough.log.gz", folder))
        case, place = Case(WALKTHROUGH, "segments", "nginx", 0, {}), folder / WALKTHROUGH
        trials += filter(None, [advise(case, ingest(log), place, "--target-miss", 0.3)])
    return trials


def run(trial: Trial) -> Measured:
    case = trial.case
    requests = audience(trial.folder.parent, case.audience)
    tokens = trial.target is not None and case.name != WALKTHROUGH
    measured = measure(case.server, trial.folder, case.files, requests, case.latency, tokens)
    (trial.folder / "measured.json").write_text(json.dumps(asdict(measured)))
    return measured


def calibrate(trial: Trial) -> list[object]:
    """It gets the server's own log without its first quarter, so that the cache starts warm."""
    lines = (trial.folder / "access.log").read_text().splitlines(keepends=True)
    (log := trial.folder / "warm.log").write_text("".join(lines[len(lines) // 4 :]))
    workspace = ingest(log)
    # It is told the constants that were scaled, and neither the size nor what it searches.
    scaled_constants = ("grace", "lru-interval", "shortlived", "max-object")
    known = [pair for pair in trial.case.policy.split(":") if pair.startswith(scaled_constants)]
    server = ":".join([trial.case.server, *([] if trial.target else known)])
    playhead("calibrate", workspace, "--servers", server)
    (fit,) = rows(workspace, "calibration")
    found = fit["size_bytes"] / 2**20
    return [
        *(trial.case.server, trial.case.name, trial.case.mebibytes),
        f"{found:.1f}" + (" or more" if fit["size_at_least"] else ""),
        f"{found / trial.case.mebibytes - 1:+.0%}",
        fit["settings"],
        f"{fit['agreement']:.1%}",
    ]


def line(trial: Trial, measured: Measured) -> list[object]:
    flag, limit = trial.target or ("", None)
    requests_error = trial.origin_requests / measured.origin_requests - 1
    return [
        trial.case.server,
        trial.case.name + (f" for {limit}" + " of bytes" * ("byte" in flag) if limit else ""),
        trial.case.mebibytes,
        f"{measured.miss_ratio:.3f}",
        f"{trial.miss_ratio - measured.miss_ratio:+.3f}",
        f"{measured.byte_miss_ratio:.3f}",
        f"{trial.byte_miss_ratio - measured.byte_miss_ratio:+.3f}",
        f"{measured.late_seconds:.1f}",
        *([measured.origin_requests, f"{requests_error:+.1%}"] if trial.target else []),
    ]


def main(folder: Path, words: list[str]) -> None:
    for program in ("nginx", "varnishd", "traffic_server", "squid"):
        if not shutil.which(program):
            raise SystemExit(f"{program} was not found. Install Debian's {', '.join(SERVERS)}.")
    servers = [word for word in words if word != "advised"] or list(SERVERS)
    trials = plan(folder, servers, by_hand="advised" not in words)
    with ProcessPoolExecutor(AT_ONCE) as pool:
        done = list(zip(trials, pool.map(run, trials), strict=True))
    ratios = "miss ratio", "error", "byte miss ratio", "error"
    header = ["server", "configuration", "MiB", *ratios, "late, s"]
    show(header, (line(*pair) for pair in done if not pair[0].target))
    show([*header, "origin requests", "error"], (line(*pair) for pair in done if pair[0].target))
    show(
        ["server", "configuration", "MiB", "found", "error", "settings found", "agreement"],
        (calibrate(trial) for trial in trials if trial.case.name in ("defaults", "advised")),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])

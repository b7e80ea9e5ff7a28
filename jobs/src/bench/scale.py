"""Times 10 and 100 million lines from log to report, and 0.1 and 1 billion requests, in 4 GiB."""

import itertools
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import nginx_log
from harness import LAUNCHER, playhead, rows, show

# This gives about one distinct object for each ten lines.
LINES_PER_VIDEO = 5000


def steps(*arguments: object) -> dict[str, float]:
    """Runs Playhead, and returns the seconds of each step that it announces."""
    starts = [("Starting", time.perf_counter())]
    command = [str(word) for word in (LAUNCHER, *arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        for line in process.stderr or ():
            print(line, end="", file=sys.stderr, flush=True)
            if step := re.match(r"([A-Za-z ]+).* \.\.\.$", line):
                starts.append((step[1].strip(), time.perf_counter()))
    if process.returncode != 0:
        raise SystemExit("Playhead failed.")
    seconds: dict[str, float] = {}
    for (name, start), (_, end) in itertools.pairwise([*starts, ("", time.perf_counter())]):
        seconds[name] = seconds.get(name, 0) + end - start
    return seconds | {"all": sum(seconds.values())}


def to_report(folder: Path, lines: int) -> dict[str, float]:
    log, workspace = nginx_log.find(folder, lines, lines // LINES_PER_VIDEO), folder / "run"
    seconds = steps("run", log, "-o", workspace, "--overwrite")
    objects = sum(video["blocks"] for video in rows(workspace, "catalogue"))
    print(f"{lines:,} lines have {objects:,} distinct objects.\n")
    return seconds


def replay(folder: Path, audience: int) -> tuple[int, float]:
    workspace = folder / "generated"
    playhead(
        "generate",
        "--workload",
        "speed-seeks",
        "--audience",
        audience,
        "-o",
        workspace,
        "--overwrite",
    )
    seconds = playhead(
        "simulate",
        workspace,
        "--policies",
        "lru",
        "--sizes",
        "10%",
        "--set",
        "simulate.lru-curve=false",
    )
    return rows(workspace, "results")[0]["requests"], seconds


def main(folder: Path) -> None:
    os.environ["PLAYHEAD_HEAP"] = "4g"
    small, large = (to_report(folder, lines) for lines in (10_000_000, 100_000_000))
    show(
        ["step", "10 million lines", "100 million", "times as long"],
        (
            [step, f"{short:.0f} s", f"{large[step]:.0f} s", f"{large[step] / short:.1f}"]
            for step, short in small.items()
            if step in large
        ),
    )
    (few, short), (many, long) = (replay(folder, audience) for audience in (5, 50))
    show(
        ["requests", "seconds", "times as long"],
        [[f"{few:,}", f"{short:.0f}", ""], [f"{many:,}", f"{long:.0f}", f"{long / short:.1f}"]],
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))

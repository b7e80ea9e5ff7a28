"""Times 10 and 100 million lines from log to report, and 0.1 and 1 billion requests, in 4 GiB."""

import os
import sys
from pathlib import Path

import nginx_log
from harness import LAUNCHER, playhead, rows, show, steps

# This gives about one distinct object for each ten lines.
LINES_PER_VIDEO = 5000


def to_report(folder: Path, lines: int) -> dict[str, float]:
    log, workspace = nginx_log.find(folder, lines, lines // LINES_PER_VIDEO), folder / "run"
    seconds = steps(LAUNCHER, "run", log, "-o", workspace, "--overwrite")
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

"""Times 10 and 100 million lines, and 0.1 and 1 billion requests, in a 4 GiB heap."""

import os
import shutil
import sys
from pathlib import Path

import nginx_log
from harness import playhead, rows, show


def ingest(folder: Path, lines: int) -> float:
    log = nginx_log.find(folder, lines)
    seconds = playhead("ingest", log, "-o", folder / "ingested", "--overwrite")
    shutil.rmtree(folder / "ingested")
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
    small, large = (ingest(folder, lines) for lines in (10_000_000, 100_000_000))
    show(
        ["lines", "seconds", "times as long"],
        [
            ["10,000,000", f"{small:.0f}", ""],
            ["100,000,000", f"{large:.0f}", f"{large / small:.1f}"],
        ],
    )
    (few, short), (many, long) = (replay(folder, audience) for audience in (5, 50))
    show(
        ["requests", "seconds", "times as long"],
        [[f"{few:,}", f"{short:.0f}", ""], [f"{many:,}", f"{long:.0f}", f"{long / short:.1f}"]],
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Times Playhead beside libCacheSim, Polars, DuckDB, GoAccess and a bare Spark job, in turns."""

import argparse
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from contest import Contest, Step
from harness import playhead
from kernel_contests import Memory, Policies, Streams
from process_contests import Demo, Grid
from release_contests import Earlier
from segment_contests import Executors, Ingest, SegmentGrid, SegmentPolicies

# In the order in which their steps for one core are started, longest first.
CONTESTS: dict[str, Callable[[Path], Contest]] = {
    "ingest": Ingest,
    "segments": SegmentPolicies,
    "segment-grid": SegmentGrid,
    "commands": Earlier,
    "executors": Executors,
    "policies": Policies,
    "streams": Streams,
    "grid": Grid,
    "demo": Demo,
    "memory": Memory,
}


def two_at_a_time(steps: list[Step]) -> None:
    pool = ThreadPoolExecutor(2)
    try:
        for done in as_completed([pool.submit(step) for step in steps]):
            done.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="jobs/src/bench/run compare", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=CONTESTS, default=CONTESTS)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")

    playhead("--version")
    folder = arguments.folder.resolve()
    contests = [make(folder) for name, make in CONTESTS.items() if name in arguments.only]
    for number in range(arguments.rounds):
        print(f"Round {number + 1} of {arguments.rounds}", file=sys.stderr)
        two_at_a_time([step for contest in contests for step in contest.one_core()])
        for contest in contests:
            for step in contest.whole_machine():
                step()
    for contest in contests:
        contest.report()


if __name__ == "__main__":
    main()

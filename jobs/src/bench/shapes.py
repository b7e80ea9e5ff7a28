"""Times logs of awkward shapes: a day onto a month, many files or titles, a long trace."""

import functools
import itertools
import os
import random
import shutil
import statistics
import sys
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path

import duckdb

import nginx_log
from harness import playhead, rows, show

VIEWERS = 24
DAY_LINES = VIEWERS * 86_400 // nginx_log.SEGMENT_SECONDS
ROUNDS = 3


def cut(log: Path, folder: Path, files: int, lines: int) -> list[Path]:
    """The log's first lines, in that many files of that many lines."""
    folder.mkdir(exist_ok=True)
    parts = [folder / f"{part:05}.log" for part in range(files)]
    with log.open() as source:
        for part in parts:
            part.write_text("".join(itertools.islice(source, lines)))
    return parts


def compare(what: str, easy: Callable[[], float], hard: Callable[[], float]) -> None:
    times = [(easy(), hard()) for _ in range(ROUNDS)]
    short, long = (statistics.median(repeats) for repeats in zip(*times, strict=True))
    show([what, "against", "times"], [[f"{long:.1f} s", f"{short:.1f} s", f"{long / short:.2f}"]])


def append(folder: Path, log: Path) -> None:
    days = cut(log, folder / "days", 31, DAY_LINES)
    for stored in (1, 30):
        playhead("ingest", *days[30 - stored : 30], "-o", folder / f"{stored}", "--overwrite")

    def onto(stored: int) -> float:
        shutil.rmtree(folder / "out", ignore_errors=True)
        shutil.copytree(folder / f"{stored}", folder / "out")
        return playhead("ingest", days[30], "-o", folder / "out", "--append")

    compare("a day onto 30", lambda: onto(1), lambda: onto(30))


def small_files(folder: Path, log: Path) -> None:
    def ingest(files: int) -> float:
        return playhead("ingest", folder / f"{files}-files", "-o", folder / "out", "--overwrite")

    for lines in (200_000, 2_000_000):
        for files in (10, 20_000):
            cut(log, folder / f"{files}-files", files, lines // files)
        compare(f"{lines:,} lines in 20,000 files", lambda: ingest(10), lambda: ingest(20_000))


def live_viewers(viewers: int) -> Iterator[tuple[int, int, list[int]]]:
    """Each viewer's number, first second and segments. All are watching at the same time."""
    rng = random.Random(1)
    for viewer in range(viewers):
        first = rng.randrange(50)
        jump = 100 if rng.random() < 0.2 else 0
        yield viewer, rng.randrange(6), [first + n + (jump if n > 2 else 0) for n in range(5)]


def live_event(folder: Path, viewers: int) -> None:
    """The sessions must be those that the generator knows: one each, with a seek for a jump."""
    with (folder / "live.csv").open("w") as log:
        log.write("time,client,url\n")
        for viewer, start, segments in live_viewers(viewers):
            for step, segment in enumerate(segments):
                log.write(f"{nginx_log.START + start + 6 * step},{viewer},/live/seg-{segment}.ts\n")
    out = folder / "out"
    seconds = playhead("ingest", folder / "live.csv", "-o", out, "--overwrite", "--keep-ids")
    analysis = playhead("characterize", out)
    query = "select viewer::int, epoch(start_time), seeks from read_parquet(?) order by 1"
    found = duckdb.execute(query, [f"{out}/sessions/*.parquet"]).fetchall()
    expected = [
        (viewer, nginx_log.START + start, int(segments[-1] - segments[0] > 100))
        for viewer, start, segments in live_viewers(viewers)
    ]
    if found != expected:
        raise SystemExit("The live event's sessions are wrong.")
    tasks = len(list(out.glob("plays/*.parquet")))
    show(
        ["viewers of one title", "ingest", "tasks with plays", "characterize"],
        [[f"{viewers:,}", f"{seconds:.0f} s", tasks, f"{analysis:.0f} s"]],
    )


def learning(folder: Path) -> None:
    """With a token for each request, no two URLs are alike. The heap is small, and fixed."""
    log = folder / "signed.log"
    with nginx_log.find(folder, 2_000_000).open() as lines, log.open("w") as out:
        rng = random.Random(1)
        out.writelines(line.replace("/vod/", f"/vod/{rng.getrandbits(64):016x}/") for line in lines)
    os.environ["PLAYHEAD_HEAP"] = "1g"
    pattern = r"/vod/(?<token>\w+)/(?<video>\w+)/(?<rendition>\w+)/seg-(?<segment>\d+)"
    ingest = functools.partial(playhead, "ingest", log, "-o", folder / "out", "--overwrite")
    compare("learning, against --url-pattern", lambda: ingest("--url-pattern", pattern), ingest)
    del os.environ["PLAYHEAD_HEAP"]
    if len(rows(folder / "out", "catalogue")) > nginx_log.VIDEOS:
        raise SystemExit("The tokens were taken for titles.")


def many_titles(folder: Path, titles: int) -> None:
    log = folder / "titles.log"
    with log.open("w") as out:
        for title in range(titles):
            time = datetime.fromtimestamp(nginx_log.START + title // 10, UTC)
            out.write(
                f'192.0.2.{title % 250} - - [{time:%d/%b/%Y:%H:%M:%S %z}] "GET /clips/'
                f'{title * 2654435761 % 2**32:08x}x.mp4 HTTP/1.1" 200 {9_000_000 + title} "-" "-"\n'
            )
    os.environ["PLAYHEAD_HEAP"] = "1g"
    seconds = playhead("ingest", log, "-o", folder / "out", "--overwrite")
    del os.environ["PLAYHEAD_HEAP"]
    if duckdb.read_parquet(f"{folder}/out/catalogue/*.parquet").shape[0] != titles:
        raise SystemExit("Not every title is a video.")
    show(["titles of one request", "ingest in 1 GiB"], [[f"{titles:,}", f"{seconds:.0f} s"]])


def long_trace(folder: Path, requests: int) -> None:
    """Each trace has a fifth as many objects as requests."""
    rng = random.Random(1)
    for lines in (requests, 10 * requests):
        with (folder / f"{lines}.trace").open("w") as out:
            for line in range(lines):
                key = rng.randrange(lines // 5)
                out.write(f"{line // 100} {key} {1000 + key % 9000}\n")

    def ingest(lines: int) -> float:
        return playhead("ingest", folder / f"{lines}.trace", "-o", folder / "out", "--overwrite")

    compare("ten times the trace", lambda: ingest(requests), lambda: ingest(10 * requests))


def main(folder: Path) -> None:
    log = folder / "month.log"
    if not log.exists():
        nginx_log.write(log, 31 * DAY_LINES, VIEWERS)
    learning(folder)
    append(folder, log)
    small_files(folder, log)
    live_event(folder, 1_000_000)
    many_titles(folder, 1_000_000)
    long_trace(folder, 1_000_000)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

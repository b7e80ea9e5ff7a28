"""Writes a synthetic nginx log of an HLS service: Zipf 0.73, segments of 6 s."""

import itertools
import random
import time
from pathlib import Path

VIDEOS = 1000
SEGMENT_SECONDS = 6
VIEWERS = 2000
START = 1_704_067_200
RENDITIONS = {"360p": 600_000, "720p": 2_200_000}
AGENT = (
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) "
    "Chrome/120.0 Safari/537.36"
)


class Viewer:
    """One of the audience's seats. A viewer who leaves is replaced at once."""

    def __init__(self, rng: random.Random, video: int, length: int) -> None:
        rendition = rng.choice(list(RENDITIONS))
        self.address = f"10.{rng.randrange(256)}.{rng.randrange(256)}.{rng.randrange(256)}"
        self.folder = f"/vod/video{video:04}/{rendition}"
        self.size = RENDITIONS[rendition] + 1000 * (video % 1000)
        self.length = length
        self.segment = 0


def find(folder: Path, lines: int, videos: int = VIDEOS) -> Path:
    """The folder's log of that length, which is written unless it is there."""
    log = folder / f"{lines}-{videos}.log"
    if not log.exists():
        partial = log.with_suffix(".partial")
        write(partial, lines, videos=videos)
        partial.rename(log)
    return log


def write(path: Path, lines: int, viewers: int = VIEWERS, videos: int = VIDEOS) -> None:
    rng = random.Random(1)
    lengths = [rng.randint(100, 600) for _ in range(videos)]
    weights = list(itertools.accumulate(rank**-0.73 for rank in range(1, videos + 1)))

    def arrive() -> Viewer:
        video = rng.choices(range(videos), cum_weights=weights)[0]
        return Viewer(rng, video, lengths[video])

    seats = [[arrive() for _ in range(viewers // SEGMENT_SECONDS)] for _ in range(SEGMENT_SECONDS)]
    with path.open("w") as out:
        for second in itertools.count():
            stamp = time.strftime("%d/%b/%Y:%H:%M:%S +0000", time.gmtime(START + second))
            due = seats[second % SEGMENT_SECONDS]
            out.writelines(
                f'{v.address} - - [{stamp}] "GET {v.folder}/seg-{v.segment}.ts HTTP/1.1" 200 '
                f'{v.size + v.segment} "https://example.org/watch" "{AGENT}"\n'
                for v in due[:lines]
            )
            lines -= len(due)
            if lines <= 0:
                return
            for seat, viewer in enumerate(due):
                chance = rng.random()
                viewer.segment = (
                    rng.randrange(viewer.length) if chance < 0.01 else viewer.segment + 1
                )
                if viewer.segment == viewer.length or chance > 0.995:
                    due[seat] = arrive()

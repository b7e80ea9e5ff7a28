"""A command that is killed, or cannot write, leaves the earlier tables whole."""

import random
import resource
import shutil

import pytest

from product import LAUNCHER, await_while_running, checkpoints, digests, playhead, start


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """A log whose events take some megabytes, and the tables of its undisturbed ingest."""
    folder = tmp_path_factory.mktemp("large")
    rng = random.Random(1)
    with (folder / "log.csv").open("w") as log:
        log.write("time,viewer,video,action,position\n")
        for line in range(200_000):
            log.write(f"{1_700_000_000 + line},{rng.getrandbits(60)},a,play,{rng.random():.6f}\n")
    playhead("ingest", folder / "log.csv", "-o", folder / "out")
    return folder / "log.csv", digests(folder / "out")


def test_a_killed_ingest_and_a_failed_write(copy, large):
    log, undisturbed = large
    before = digests(copy)
    ingest = ["ingest", log, "-o", copy, "--overwrite"]

    with start(LAUNCHER, *ingest) as process:
        await_while_running(process, lambda: any(copy.glob("_playhead/staging/*/*.parquet")))
        process.kill()
    assert digests(copy) == before

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_500_000, 1_500_000))

    failed = playhead(*ingest, status=1, preexec_fn=fill_the_disk)
    assert "File too large" in failed.stderr
    assert "\tat " not in failed.stderr
    assert digests(copy) == before

    playhead(*ingest)
    assert digests(copy) == undisturbed


def test_a_killed_search_goes_on_where_it_stood(copy, tmp_path):
    grid = ["--policy", "pic", "--grid", "alpha=0:1:0.1", "--sizes", "5%"]
    undisturbed = shutil.copytree(copy, tmp_path / "undisturbed")
    playhead("tune", undisturbed, *grid)
    before, saved = digests(copy), len(checkpoints(copy))

    with start(LAUNCHER, "tune", copy, *grid) as process:
        await_while_running(process, lambda: len(checkpoints(copy)) >= saved + 2)
        process.kill()
    finished = checkpoints(copy)
    assert digests(copy) == before

    playhead("tune", copy, *grid)
    assert finished.items() < checkpoints(copy).items()
    assert digests(copy) == digests(undisturbed)

"""A command that is killed, or cannot write, leaves the earlier tables whole."""

import os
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


def test_the_next_command_clears_a_killed_ones_temporary_files(large, tmp_path):
    temporary = tmp_path / "tmp"
    temporary.mkdir()
    env = {**os.environ, "PLAYHEAD_JAVA_OPTS": f"-Djava.io.tmpdir={temporary}"}
    with start(LAUNCHER, "ingest", large[0], "-o", tmp_path / "out", env=env) as process:
        await_while_running(process, lambda: any(temporary.glob("*/blockmgr-*")))
        playhead("--version", env=env)
        assert any(temporary.glob("*/blockmgr-*")), "A living command keeps its files"
        process.kill()
    playhead("--version", env=env)
    assert not list(temporary.iterdir())


def test_a_full_heap_is_called_that(tmp_path):
    """One title with a million different files, and no clients to cut it by."""
    log = tmp_path / "log.csv"
    lines = (f"{n},/a/{n}.ts,{1000 + n}\n" for n in range(1_000_000))
    log.write_text("time,url,bytes\n" + "".join(lines))
    env = {**os.environ, "PLAYHEAD_HEAP": "160m"}
    small = ["--conf", "spark.testing.reservedMemory=0"]
    done = playhead("ingest", log, "-o", tmp_path / "out", *small, env=env, status=1)
    assert "Out of memory" in done.stderr
    assert "PLAYHEAD_HEAP" in done.stderr

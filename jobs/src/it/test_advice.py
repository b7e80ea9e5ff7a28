"""What `advise` prints goes unedited into a real nginx, and comes true there."""

import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

from product import ROOT, playhead, rows

sys.path.append(str(ROOT / "jobs/src/bench"))
import proxies
import replay

TARGET = 0.45
FASTER = 6
SECONDS = 25


@pytest.fixture
def folder():
    """nginx's workers run as another user, who cannot enter pytest's folders."""
    folder = Path(tempfile.mkdtemp(prefix="playhead-"))
    folder.chmod(0o755)
    yield folder
    shutil.rmtree(folder)


def test_nginx_meets_the_target_with_the_printed_configuration(folder):
    logged = replay.read_log(ROOT / "docs/walkthrough.log.gz")
    requests = [
        replace(request, seconds=request.seconds / FASTER)
        for request in logged
        if request.seconds < FASTER * SECONDS
    ]
    replay.write_log(requests, folder / "planned.log")
    out, server = folder / "out", folder / "nginx"
    playhead("ingest", folder / "planned.log", "--log-format", replay.LOG_FORMAT, "-o", out)
    options = "--servers", "nginx", "--policies", "lru", "--cache-path", server / "cache"
    printed = playhead("advise", out, "--target-miss", TARGET, *options).stdout
    _, misses, byte_misses = rows(out, "advice", "policy, miss_ratio, byte_miss_ratio")[0]
    # The cache has to evict, or any size would pass.
    assert misses > len({request.path for request in requests}) / len(requests) + 0.04

    files = proxies.printed_files(printed, "nginx")
    measured = proxies.measure("nginx", server, files, requests, latency=0, tokens=True)
    assert measured.miss_ratio == pytest.approx(misses, abs=0.02)
    assert measured.byte_miss_ratio == pytest.approx(byte_misses, abs=0.02)
    assert measured.miss_ratio <= TARGET + 0.02

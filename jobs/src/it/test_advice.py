"""What `advise` prints goes unedited into a real nginx, and comes true there."""

from dataclasses import replace

import pytest

import proxies
import replay
from product import ROOT, playhead, rows

TARGET = 0.45
FASTER = 6
SECONDS = 25


def test_nginx_meets_the_target_with_the_printed_configuration(open_folder):
    folder = open_folder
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
    options += "--origin", proxies.ORIGIN, "--no-changes"
    printed = playhead("advise", out, "--target-miss", TARGET, *options).stdout
    misses, byte_misses, asked = rows(
        out, "advice", "miss_ratio, byte_miss_ratio, origin_requests"
    )[0]
    # The cache has to evict, or any size would pass.
    assert misses > len({request.path for request in requests}) / len(requests) + 0.04

    files = proxies.printed_files(printed, "nginx")
    measured = proxies.measure("nginx", server, files, requests, latency=0, tokens=True)
    assert measured.miss_ratio == pytest.approx(misses, abs=0.02)
    assert measured.byte_miss_ratio == pytest.approx(byte_misses, abs=0.02)
    assert measured.origin_requests == pytest.approx(asked, abs=0.02 * len(requests))
    assert measured.miss_ratio <= TARGET + 0.02

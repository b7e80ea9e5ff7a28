"""The settings for hashed and shielded edges go into three real nginx, and keep their promises."""

import functools
import http.client
import itertools
import time
from contextlib import contextmanager
from dataclasses import dataclass, replace

import pytest

import edges
import promises
import replay
from guarded import COOKIE, HOST, LOG_FORMAT, Service, origin_of
from product import ROOT, playhead, rows

SERVICES = {
    "path": Service("path", ("a.test", "alias.test", "b.test")),
    "ranges": Service("query", ("a.test",), ranges=True),
}
QUICK = "--servers", "nginx:min-uses=1", "--policies", "lru", "--no-changes"
LAYOUTS = "hashed", "shield"


@dataclass
class Edges(promises.Proxy):
    """Asks the edges in turn, so that a copy reaches viewers of another edge than fetched it."""

    ports: itertools.cycle = None

    def ask(self, *arguments, **options):
        edge = promises.Proxy(self.server, next(self.ports), self.origin, self.checked)
        return edge.ask(*arguments, **options)


@pytest.fixture(scope="module")
def addresses():
    return edges.Addresses.free()


@pytest.fixture(scope="module")
def running(open_folder, addresses):
    @functools.cache
    def printed(service, access):
        workspace = open_folder / service
        if not workspace.exists():
            (log := open_folder / f"{service}.log").write_text(SERVICES[service].log(edges.EDGES))
            playhead("ingest", log, "--log-format", f"{LOG_FORMAT} $hostname", "-o", workspace)
        options = "--target-byte-miss", 0.9, "--access", access, *QUICK, *addresses.options()
        # The checks need room for their files, which the smallest cache for the target has not.
        text = playhead("advise", workspace, *options).stdout
        return text.replace("max_size=", "max_size=10")

    @contextmanager
    def run(layout, service, access, **options):
        files = edges.files_of(printed(service, access), layout)
        with (
            origin_of(SERVICES[service]) as origin,
            edges.fleet(open_folder / "fleet", files, origin.port, **options) as sites,
        ):
            ports = itertools.cycle([site.port for site in sites])
            yield Edges("nginx", 0, origin, access == "checked", ports)

    return run


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("service", "access"), [("path", "checked"), ("ranges", "checked"), ("path", "public")]
)
def test_a_fleet_keeps_every_promise(running, service, access, layout):
    with running(layout, service, access) as proxy:
        checks = promises.OF_ACCESS * proxy.checked + promises.ALWAYS
        assert promises.broken(proxy, checks) == {}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_only_the_edges_reach_an_inner_cache(running, addresses, layout):
    port = int((addresses.shield if layout == "shield" else addresses.peers[0]).split(":")[1])
    with running(layout, "path", "public") as proxy:
        for source, status in [(HOST, 200), ("127.0.0.2", 403)]:
            connection = http.client.HTTPConnection(HOST, port, source_address=(source, 0))
            connection.request("GET", "/_video/http/a.test/a.test" + proxy.service.url("inner"))
            assert connection.getresponse().status == status
            connection.close()


def test_hashed_edges_go_on_without_one(running):
    with running("hashed", "path", "checked", lost=0, headers_in="location") as proxy:
        for segment in range(20):
            proxy.gets(proxy.service.url("cookie-rest", f"seg{segment}.ts"), COOKIE)


def test_a_shield_does_not_lengthen_a_short_lifetime(running):
    """The second edge gets a copy that is about to expire. nginx counts in whole seconds."""
    with running("shield", "path", "public") as proxy:
        url = proxy.service.url("short-bare")
        time.sleep(1.05 - time.time() % 1)
        proxy.gets(url)
        time.sleep(1.1)
        proxy.gets(url)
        proxy.origin.versions["short-bare"] = 2
        time.sleep(1.1)
        next(proxy.ports), next(proxy.ports)
        proxy.gets(url)


def test_hashed_edges_miss_as_predicted(open_folder, addresses):
    logged = replay.read_log(ROOT / "docs/walkthrough.log.gz")
    requests = [replace(r, seconds=r.seconds / 6) for r in logged if r.seconds < 150]
    replay.write_log(requests, log := open_folder / "planned.log", edges.EDGES)
    out = open_folder / "planned"
    playhead("ingest", log, "--log-format", replay.FLEET_LOG_FORMAT, "-o", out)
    options = "--target-miss", 0.45, "--hash-by", "title", *QUICK, *addresses.options()
    files = edges.files_of(playhead("advise", out, *options).stdout, "hashed")
    columns = "layout, miss_ratio, internal_bytes, busiest_bytes"
    misses, between, busiest = next(r[1:] for r in rows(out, "advice", columns) if r[0] == "hashed")

    measured = edges.measure(open_folder / "fleet", files, addresses, requests, latency=0)
    assert measured.viewers.miss_ratio == pytest.approx(misses, abs=0.02)
    # The model has nginx's own ring, so it knows each title's edge.
    asked = sum(request.size for request in requests)
    assert measured.between_servers == pytest.approx(between / asked, abs=1e-4)
    assert measured.busiest_server == pytest.approx(busiest / asked, abs=1e-4)

"""The printed settings go unedited into the four real servers, and keep their promises there."""

import functools
import re
from contextlib import contextmanager
from pathlib import Path

import pytest
import yaml

import promises
import proxies
from guarded import COOKIE, LOG_FORMAT, Service, origin_of
from product import playhead

SERVICES = {
    "none": Service("none"),
    "query": Service("query"),
    "path": Service("path", ("a.test", "alias.test", "b.test")),
    "ranges": Service("query", ("a.test",), ranges=True),
}
# Slices are 1 MiB, and Squid's policy is the plainest, so that the search is short.
SERVERS = "nginx:min-uses=1,varnish,trafficserver:min-uses=1,squid:replacement=lru"


@pytest.fixture(scope="module")
def advise(open_folder):
    @functools.cache
    def workspace(service):
        log = open_folder / f"{service}.log"
        log.write_text(SERVICES[service].log())
        playhead("ingest", log, "--log-format", LOG_FORMAT, "-o", open_folder / service)
        return open_folder / service

    @functools.cache
    def printed(service, *options, servers=SERVERS, origin=proxies.ORIGIN):
        return playhead(
            *("advise", workspace(service), "--target-byte-miss", 0.4, "--policies", "lru"),
            "--no-changes",
            *("--servers", servers, "--cache-path", open_folder / "site/cache"),
            *(["--origin", origin] if origin else []),
            *options,
        ).stdout

    return printed


@pytest.fixture
def running(open_folder):
    @contextmanager
    def run(server, service, printed, checked=True, **surroundings):
        files = proxies.printed_files(printed, server)
        assert files, printed
        with origin_of(SERVICES[service]) as origin:
            folder, port = open_folder / "site", proxies.free_port()
            site = proxies.Site(folder, port, origin.port, files, **surroundings)
            with proxies.serving(server, site):
                yield promises.Proxy(server, port, origin, checked)

    return run


@pytest.mark.parametrize("server", proxies.SERVERS)
@pytest.mark.parametrize("service", SERVICES)
def test_by_default_the_origin_judges_every_request(advise, running, service, server):
    with running(server, service, advise(service)) as proxy:
        assert promises.broken(proxy, promises.OF_ACCESS + promises.ALWAYS) == {}


@pytest.mark.parametrize("server", proxies.SERVERS)
@pytest.mark.parametrize("service", SERVICES)
def test_public_files_keep_every_other_promise(advise, running, service, server):
    printed = advise(service, "--access", "public", origin=None)
    with running(server, service, printed, checked=False) as proxy:
        assert promises.broken(proxy, promises.ALWAYS) == {}


@pytest.mark.parametrize("block", ["http", "location"])
def test_nginx_keeps_the_headers_of_any_block(advise, running, block):
    printed = advise("ranges", "--proxy-headers", block, servers="nginx:min-uses=1")
    around = {"media": r"~ ^/vod/.*\.(ts|mp4)$"}
    with running("nginx", "ranges", printed, around=around, headers_in=block) as proxy:
        checks = [promises.inherited_headers, promises.ranges, promises.repeats_hit]
        assert promises.broken(proxy, [*checks, promises.cookie]) == {}


def test_nginx_does_not_start_without_an_origin(advise, running):
    printed = advise("none", servers="nginx", origin=None)
    assert "Give --origin" in printed
    with (
        pytest.raises(SystemExit, match="invalid URL"),
        running("nginx", "none", printed),
    ):
        pass


@pytest.mark.parametrize("block", ["http", "server", "location"])
def test_nginx_does_not_start_where_the_check_would_replace_another(advise, running, block):
    around = {block: "auth_request /single-sign-on;"}
    with (
        pytest.raises(SystemExit, match=r"auth_request.*duplicate"),
        running("nginx", "none", advise("none"), around=around),
    ):
        pass


def test_nginxs_check_does_not_stand_in_for_a_password(advise, running):
    around = {"server": "satisfy any; auth_basic films; auth_basic_user_file /dev/null;"}
    with running("nginx", "none", advise("none"), around=around) as proxy:
        assert proxy.ask(proxy.service.url("guarded")).status == 401


def test_nginxs_check_announces_no_body(advise, running):
    """The origin would take the next request on that connection for it."""
    with running("nginx", "none", advise("none")) as proxy:
        proxy.ask(proxy.service.url("bodily"), {"Content-Length": "2"}, body=b"\r\n")
        check = proxy.origin.seen[0]
        assert (check.method, check.headers["Content-Length"] or "0") == ("HEAD", "0")


def test_traffic_server_10_gets_the_same_records_as_yaml(advise):
    files = proxies.printed_files(advise("none"), "trafficserver")
    records = re.findall(r"CONFIG proxy.config.cache.(\w+) INT (\d+)", files["records.config"])
    assert records
    cache = {name: int(value) for name, value in records}
    assert yaml.safe_load(files["records.yaml"]) == {"records": {"cache": cache}}


@pytest.mark.parametrize("stripped", [True, False])
def test_the_advice_notices_whether_squids_own_log_hides_the_tokens(running, open_folder, stripped):
    log = open_folder / "site/native.log"
    lines = f"cache_dir ufs {log.parent}/cache 8 1 1\naccess_log stdio:{log} squid\n"
    lines += "" if stripped else "strip_query_terms off\n"
    with running("squid", "query", f"# ---- squid/playhead.conf: \n{lines}") as proxy:
        for viewer in range(5):
            for segment in range(10):
                proxy.gets(proxy.service.url("logged", f"seg{segment}.ts", viewer))
    workspace = open_folder / f"native-{stripped}"
    playhead("ingest", log, "-o", workspace)
    options = "--target-miss", 0.5, "--servers", "squid:replacement=lru", "--policies", "lru"
    first = playhead("advise", workspace, *options).stdout.splitlines()[0]
    assert ("strip_query_terms off" if stripped else "The cache key matters most") in first


@pytest.mark.parametrize("checked", [True, False])
def test_a_prefetching_traffic_server_keeps_every_promise(advise, running, checked):
    options = () if checked else ("--access", "public")
    printed = advise("query", *options, servers="trafficserver:min-uses=1:prefetch=1")
    with running("trafficserver", "query", printed, checked=checked) as proxy:
        url = proxy.service.url
        proxy.gets(url("cookie-ahead", "seg0099.ts"), COOKIE)
        proxies.wait_until(lambda: proxy.sent("cookie-ahead") == 40_000, "it has prefetched")
        assert proxy.seen("cookie-ahead")[-1].target == url("cookie-ahead", "seg0100.ts")
        assert proxy.ask(url("cookie-ahead", "seg0100.ts")).status == (403 if checked else 200)
        for odd in ("seg1.ts;a", "seg1.ts#a"):
            assert proxy.ask(url("odd", odd)).status in (200, 403)
        # These two count the origin's requests, to which prefetching adds.
        counting = promises.every_request_judged, promises.repeats_hit
        checks = promises.OF_ACCESS * checked + promises.ALWAYS
        assert promises.broken(proxy, [check for check in checks if check not in counting]) == {}


def test_varnish_rewrites_a_url_only_once(advise, running):
    vcl = 'sub vcl_recv { set req.url = "/bucket" + req.url; }'
    with running("varnish", "none", advise("none"), around={"vcl": vcl}) as proxy:
        assert proxy.ask("/vod/moved/seg0.ts").status == 200
        assert {request.target for request in proxy.origin.seen} == {"/bucket/vod/moved/seg0.ts"}


@pytest.mark.parametrize(
    ("server", "service", "faults"),
    [
        ("nginx", "none", {"cookie", "password", "two_hosts"}),
        ("nginx", "query", {"wrong_token", "other_objects"}),
        ("nginx", "path", {"wrong_token"}),
        ("nginx", "ranges", {"inherited_headers"}),
        ("varnish", "query", {"short_lifetime", "wrong_token"}),
        ("trafficserver", "none", {"private", "short_lifetime"}),
        ("squid", "none", {"cookie"}),
    ],
)
def test_the_checks_catch_what_earlier_releases_printed(
    running, open_folder, server, service, faults
):
    printed = (Path(__file__).with_name("unsafe-advice") / f"{service}.txt").read_text()
    printed = printed.replace("/CACHE", str(open_folder / "site/cache"))
    with running(server, service, printed) as proxy:
        checks = [
            check for check in promises.OF_ACCESS + promises.ALWAYS if check.__name__ in faults
        ]
        assert set(promises.broken(proxy, checks)) == faults

"""Measures `OnlineCache`: its memory and speed, and the example proxy beside nginx."""

import statistics
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

from harness import JAVA, JAVA_SOURCES, ROOT, classpath, output, playhead, show
from proxies import Site, free_port, measure, running
from replay import HOST, Measured, Request, origin_for, play, scaled

EXAMPLE = ROOT / "policy-kernel/src/test/java/dev/playhead/online/example/CachingProxy.java"
FASTER = 30
SMALLER = 20
MEBIBYTES = 16
LATENCY = 0.01


def example(size_bytes: int, folder: Path, requests: Sequence[Request]) -> Measured:
    folder.mkdir(exist_ok=True)
    with origin_for(requests, LATENCY) as origin:
        site = Site(folder, free_port(), origin.port, {})
        arguments = site.port, f"http://{HOST}:{origin.port}", size_bytes, "forecast"
        with running(site, site.is_listening, "java", "-cp", classpath(), EXAMPLE, *arguments):
            return play(requests, [site.port], origin, tokens=True)


def held_bytes(cache: Path) -> int:
    total = 0
    for file in cache.glob("*"):
        with suppress(FileNotFoundError):
            total += file.stat().st_size
    return total


def nginx(uses: int, folder: Path, requests: Sequence[Request]) -> tuple[Measured, int]:
    """With a key that leaves the token out, no expiry, and one fetch for concurrent misses.

    It also gives what nginx held on average, which in a fast replay is far over `max_size`.
    """
    files = {
        "http.conf": f"proxy_cache_path {folder}/cache keys_zone=video:10m inactive=7d"
        f" max_size={MEBIBYTES}m;",
        "location.conf": "proxy_cache video; proxy_cache_key $uri; proxy_cache_valid 200 1y;"
        f" proxy_cache_lock on; proxy_cache_min_uses {uses};",
    }
    held = []
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(measure, "nginx", folder, files, requests, LATENCY, tokens=True)
        while wait([run], timeout=1.3).not_done:
            held.append(held_bytes(folder / "cache"))
    return run.result(), round(statistics.mean(size for size in held if size))


def proxies(folder: Path) -> None:
    log = folder / "proxies.log"
    workload = Path(__file__).with_name("stock-audience.conf")
    playhead("generate", "--workload", workload, "-o", log, "--overwrite")
    requests = scaled(log.with_suffix(".requests.csv"), FASTER, SMALLER)
    asked = sum(request.size for request in requests)

    def pair(uses: int) -> list[str]:
        stock, size = nginx(uses, folder / f"nginx-{uses}", requests)
        with_forecast = example(size, folder / f"example-{uses}", requests)
        figures = size, stock.byte_miss_ratio * asked, with_forecast.byte_miss_ratio * asked
        return [str(uses), *(f"{figure / 1e6:.0f} MB" for figure in figures)]

    print(f"{len(requests)} requests for {asked / 1e6:.0f} MB\n")
    with ThreadPoolExecutor(2) as pool:
        show(["`proxy_cache_min_uses`", "size", "nginx", "the example"], pool.map(pair, (1, 2)))


def main(folder: Path) -> None:
    java = (*JAVA, "-Xmx1g", "-cp", classpath(), JAVA_SOURCES / "OnlineProbe.java")
    for players, millions in ((200, 100), (2000, 10)):
        print(f"{players} players\n")
        show(
            ["million requests", "heap, MB", "million a second", "hit ratio"],
            map(str.split, output(*java, "forecast", players, millions).splitlines()),
        )
    proxies(folder)

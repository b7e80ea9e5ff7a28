"""Replays segment requests through a real Varnish on loopback, and predicts it from its own log."""

import http.client
import http.server
import math
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import playhead, rows, show

HOST = "127.0.0.1"
REQUESTS = 30_000
SEGMENT_SECONDS = 6
SIZES_MIB = (8, 32, 128)
LOG_FORMAT = '%h %l %u %t "%r" %s %b "%{Referer}i" "%{User-agent}i" %{Varnish:hitmiss}x'


class Origin(http.server.BaseHTTPRequestHandler):
    """Serves segments of 20 to 60 kB, and counts them."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    segments = 0

    def do_GET(self) -> None:
        Origin.segments += self.path.endswith(".ts")
        body = bytes(20_000 + zlib.crc32(self.path.encode()) % 40_000)
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *arguments: object) -> None:
        """Varnish keeps the log."""


def audience(folder: Path) -> list[tuple[str, str]]:
    """The session and the path of the first requests of the synthetic lecture workload."""
    workspace = folder / "lectures"
    playhead("generate", "--workload", "lecture", "-o", workspace, "--overwrite")
    requests = sorted(
        (
            play["start_time"].timestamp() + max(0, second - play["from_s"]) / play["rate"],
            play["session"],
            f"/vod/{play['video']}/720p/seg-{second // SEGMENT_SECONDS}.ts",
        )
        for play in rows(workspace, "plays")
        for second in range(
            int(play["from_s"] // SEGMENT_SECONDS) * SEGMENT_SECONDS,
            math.ceil(play["to_s"]),
            SEGMENT_SECONDS,
        )
    )
    return [(session, path) for _, session, path in requests[:REQUESTS]]


@contextmanager
def running(*command: object) -> Iterator[None]:
    with subprocess.Popen([str(word) for word in command], stdout=sys.stderr) as process:
        try:
            yield
        finally:
            process.terminate()


def wait_until(condition: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"Waited a minute in vain until {what}.")
        time.sleep(0.2)


def fetch(client: http.client.HTTPConnection, agent: str, path: str) -> None:
    client.request("GET", path, headers={"User-Agent": agent})
    response = client.getresponse()
    response.read()
    if response.status != 200:
        raise SystemExit(f"Varnish answered {response.status} for {path}.")


def is_logging(client: http.client.HTTPConnection, log: Path) -> bool:
    try:
        fetch(client, "probe", "/ready")
    except ConnectionError:
        client.close()
    return log.exists() and log.stat().st_size > 0


def replay(requests: list[tuple[str, str]], origin_port: int, mebibytes: int, log: Path) -> None:
    with socket.create_server((HOST, 0)) as free:
        port = free.getsockname()[1]
    log.unlink(missing_ok=True)
    addresses = ("-a", f"{HOST}:{port}", "-b", f"{HOST}:{origin_port}", "-T", "none")
    # Varnish renews an object's place at most every 2 s, which is most of a replay this fast.
    cache = ("-s", f"malloc,{mebibytes}m", "-t", "86400", "-p", "lru_interval=0")
    with (
        tempfile.TemporaryDirectory(dir=log.parent) as state,
        running("varnishd", "-F", "-j", "none", "-n", state, *addresses, *cache),
        running("varnishncsa", "-n", state, "-t", "60", "-F", LOG_FORMAT, "-w", log),
    ):
        client = http.client.HTTPConnection(HOST, port)
        wait_until(lambda: is_logging(client, log), "Varnish logs")
        for session, path in requests:
            fetch(client, session, path)
        client.close()
        wait_until(lambda: log.read_text().count(".ts HTTP") == len(requests), "the log is whole")


def check(folder: Path, requests: list[tuple[str, str]], port: int, mebibytes: int) -> list[str]:
    log, workspace = folder / f"varnish-{mebibytes}.log", folder / "predicted"
    Origin.segments = 0
    replay(requests, port, mebibytes, log)
    playhead("ingest", log, "--log-format", LOG_FORMAT, "-o", workspace, "--overwrite")
    playhead("simulate", workspace, "--policies", "lru", "--sizes", f"{mebibytes}MiB")
    logged = sum(not request["cache_hit"] for request in rows(workspace, "requests"))
    if logged != Origin.segments:
        raise SystemExit(f"The log has {logged} misses, but the origin served {Origin.segments}.")
    measured, predicted = logged / len(requests), rows(workspace, "results")[0]["miss_ratio"]
    return [
        f"{mebibytes} MiB",
        f"{measured:.4f}",
        f"{predicted:.4f}",
        f"{predicted - measured:+.4f}",
    ]


def main(folder: Path) -> None:
    if not shutil.which("varnishd"):
        raise SystemExit("Varnish was not found. On Debian: apt-get install varnish")
    requests = audience(folder)
    with http.server.ThreadingHTTPServer((HOST, 0), Origin) as origin:
        threading.Thread(target=origin.serve_forever, daemon=True).start()
        lines = [check(folder, requests, origin.server_port, size) for size in SIZES_MIB]
        origin.shutdown()
    show(["cache", "Varnish's miss ratio", "predicted", "error"], lines)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

"""Plays a generated audience against a proxy on loopback, and counts at a small origin behind it.

Both ends speak just enough HTTP/1.1 on plain sockets, so that a replay mostly waits.
"""

import csv
import gzip
import socket
import socketserver
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from email.utils import formatdate
from io import BufferedIOBase
from math import inf
from pathlib import Path

HOST = "127.0.0.1"
CONNECTIONS = 64
# Bytes a second, for each fetch.
ORIGIN_RATE = 40_000_000
# Every server is set to write these fields, and so is the log from which Playhead predicts.
LOG_FORMAT = (
    '$remote_addr $msec $request_time "$request" $status $body_bytes_sent'
    ' "$http_user_agent" "$http_range" $upstream_cache_status'
)
FLEET_LOG_FORMAT = f"{LOG_FORMAT} $hostname"
# Viewers call all servers by this name.
SITE = "video.test"
ZEROS = memoryview(bytes(1 << 20))
VALIDATORS = 'Last-Modified: Wed, 01 Jan 2020 00:00:00 GMT\r\nETag: "1"\r\n'


@dataclass(frozen=True)
class Request:
    seconds: float
    viewer: int
    path: str
    size: int
    # Of a byte range.
    offset: int | None = None

    def target(self, tokens: bool) -> str:
        return self.path + (f"?token={self.viewer * 2654435761 % 2**32:032x}" if tokens else "")

    def byte_range(self) -> str:
        return "" if self.offset is None else f"bytes={self.offset}-{self.offset + self.size - 1}"


def scaled(truth: Path, faster: float, smaller: int) -> list[Request]:
    """The segment requests of a file that `playhead generate` wrote beside its log."""
    with truth.open() as lines:
        rows = [row for row in csv.DictReader(lines) if row["kind"] in ("video", "audio")]
    times = [datetime.fromisoformat(row["start"]).timestamp() for row in rows]
    start = min(times)
    requests = []
    for row, when in zip(rows, times, strict=True):
        url, _, part = row["object"].partition("#")
        first = int(part.removeprefix("bytes=").split("-")[0]) if part else 0
        size = (first + int(row["object_bytes"])) // smaller - first // smaller
        offset = first // smaller if part else None
        seconds = round((when - start) / faster, 3)
        requests.append(Request(seconds, int(row["viewer"]), url.split("?")[0], size, offset))
    return sorted(requests, key=lambda request: request.seconds)


def in_pairs(requests: Sequence[Request], behind: float) -> list[Request]:
    """The first fifth of the requests, with a second viewer that far behind each."""
    first = requests[: len(requests) // 5]
    second = [replace(r, seconds=r.seconds + behind, viewer=r.viewer + 10_000) for r in first]
    return sorted([*first, *second], key=lambda request: request.seconds)


def write_log(requests: Sequence[Request], log: Path, edges: int = 1) -> None:
    """What a server would log of the replay, without a cache status.

    With several edges, each line ends with the name of its viewer's, as in `FLEET_LOG_FORMAT`.
    """
    with log.open("w") as lines:
        for request in requests:
            lines.write(
                f'{HOST} {1704067200 + request.seconds:.3f} 0.000 "GET {request.target(True)}'
                f' HTTP/1.1" {200 if request.offset is None else 206} {request.size}'
                f' "viewer-{request.viewer}" "{request.byte_range() or "-"}" -'
                + (f" edge{request.viewer % edges}\n" if edges > 1 else "\n")
            )


def read_log(log: Path) -> list[Request]:
    """The requests for whole files in a compressed log that nginx wrote of a replay."""
    with gzip.open(log, "rt") as text:
        lines = [line.split() for line in text]
    starts = [float(words[1]) - float(words[2]) for words in lines]
    first = min(starts)
    requests = (
        Request(start - first, int(words[8].strip('"').split("-")[1]), words[4], int(words[7]))
        for start, words in zip(starts, lines, strict=True)
    )
    return sorted(requests, key=lambda request: request.seconds)


def read_head(stream: BufferedIOBase) -> tuple[list[str], dict[str, str]]:
    """The words of the first line, none if the peer has closed, and the headers."""
    first = stream.readline().decode().split()
    headers = {}
    while first and (line := stream.readline().decode().strip()):
        name, _, value = line.partition(":")
        headers[name.lower()] = value.strip()
    return first, headers


@dataclass(frozen=True)
class Served:
    """A request that reached the origin, with the number of the viewer's that caused it."""

    number: int
    path: str
    body_bytes: int
    prefetched: bool
    arrived: float


@dataclass
class Origin:
    """Serves static files with validators and no lifetime, as a web server does by default."""

    sizes: dict[str, int]
    latency: float
    port: int = 0
    served: list[Served] = field(default_factory=list)

    def answer(self, connection: socket.socket, line: list[str], headers: dict[str, str]) -> None:
        path = line[1].split("?")[0]
        size = self.sizes.get(path, 0)
        status, extra = "200 OK", f"Content-Length: {size}\r\n"
        if path not in self.sizes:
            status = "404 Not Found"
        elif "if-none-match" in headers or "if-modified-since" in headers:
            status, extra, size = "304 Not Modified", "", 0
        elif "range" in headers:
            first, last = (int(end) for end in headers["range"].removeprefix("bytes=").split("-"))
            last = min(last, size - 1)
            status, extra = "206 Partial Content", f"Content-Range: bytes {first}-{last}/{size}\r\n"
            size = last - first + 1
            extra += f"Content-Length: {size}\r\n"
        size = 0 if line[0] == "HEAD" else size
        prefetched = any(name.endswith("-prefetch") for name in headers)
        self.served.append(
            Served(int(headers["x-request"]), path, size, prefetched, time.monotonic())
        )
        time.sleep(self.latency)
        head = f"HTTP/1.1 {status}\r\nDate: {formatdate(usegmt=True)}\r\n{VALIDATORS}{extra}"
        connection.sendall(
            f"{head}Accept-Ranges: bytes\r\nContent-Type: video/mp4\r\n\r\n".encode()
        )
        for sent in range(0, size, len(ZEROS)):
            piece = ZEROS[: size - sent]
            time.sleep(len(piece) / ORIGIN_RATE)
            connection.sendall(piece)


@contextmanager
def origin_for(requests: Sequence[Request], latency: float) -> Iterator[Origin]:
    """A file that is read in ranges ends with the last byte that anyone asks for."""
    origin = Origin({}, latency)
    for request in requests:
        end = (request.offset or 0) + request.size
        origin.sizes[request.path] = max(end, origin.sizes.get(request.path, 0))

    class Handler(socketserver.StreamRequestHandler):
        disable_nagle_algorithm = True

        def handle(self) -> None:
            try:
                while (head := read_head(self.rfile))[0]:
                    origin.answer(self.connection, *head)
            except ConnectionError:
                pass  # The proxy has what it wanted, or is being stopped.

    class Server(socketserver.ThreadingTCPServer):
        daemon_threads = True
        request_queue_size = 256

    with Server((HOST, 0), Handler) as server:
        origin.port = server.server_address[1]
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield origin
        finally:
            server.shutdown()


class Player:
    """One kept-alive connection to the proxy."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.buffer = memoryview(bytearray(1 << 18))
        self.connect()

    def connect(self) -> None:
        self.socket = socket.create_connection((HOST, self.port), timeout=60)
        self.stream = self.socket.makefile("rb")

    def close(self) -> None:
        self.stream.close()
        self.socket.close()

    def ask(self, text: str) -> tuple[list[str], dict[str, str]]:
        try:
            self.socket.sendall(text.encode())
            return read_head(self.stream)
        except ConnectionError:
            return [], {}

    def fetch(self, number: int, request: Request, tokens: bool) -> None:
        text = (
            f"GET {request.target(tokens)} HTTP/1.1\r\nHost: {SITE}\r\n"
            f"User-Agent: viewer-{request.viewer}\r\nX-Request: {number}\r\n"
            + (f"Range: {request.byte_range()}\r\n" if request.offset is not None else "")
            + "\r\n"
        )
        first, headers = self.ask(text)
        if not first:  # The proxy had closed the idle connection.
            self.close()
            self.connect()
            first, headers = self.ask(text)
        expected = "200" if request.offset is None else "206", str(request.size)
        if not first or (first[1], headers.get("content-length")) != expected:
            raise RuntimeError(f"{request} got {first} {headers}")
        left = request.size
        while left:
            read = self.stream.readinto(self.buffer[:left])
            if not read:
                raise RuntimeError(f"{request} was cut short")
            left -= read


@dataclass(frozen=True)
class Measured:
    """A request is a miss if the origin sent a body for it, or if it waited for a prefetch."""

    miss_ratio: float
    byte_miss_ratio: float
    origin_requests: int
    # 99% of the requests were sent at most this long after their time.
    late_seconds: float
    # What was prefetched and not asked for, as a share of the viewers' bytes.
    wasted_ratio: float


def play(
    requests: Sequence[Request], ports: Sequence[int], origin: Origin, tokens: bool
) -> Measured:
    """Sends each request at its time, however many are under way. A viewer keeps to one port."""
    # On a busy machine, threads that poll for the interpreter would take its holder's turn.
    sys.setswitchinterval(1)
    queue = iter(list(enumerate(requests)))
    sent: dict[int, float] = {}
    done: dict[int, float] = {}
    start = time.monotonic() + 0.2

    def work() -> None:
        players = [Player(port) for port in ports]
        try:
            for number, request in queue:
                time.sleep(max(0, start + request.seconds - time.monotonic()))
                sent[number] = time.monotonic()
                players[request.viewer % len(ports)].fetch(number, request, tokens)
                done[number] = time.monotonic()
        finally:
            for player in players:
                player.close()

    with ThreadPoolExecutor(CONNECTIONS) as pool:
        for worker in [pool.submit(work) for _ in range(CONNECTIONS)]:
            worker.result()
    delays = sorted(when - start - requests[number].seconds for number, when in sent.items())
    fetched = {each.number for each in origin.served if each.body_bytes and not each.prefetched}
    waited, wasted = prefetching(requests, origin, sent, done)
    asked = sum(request.size for request in requests)
    return Measured(
        len(fetched | waited) / len(requests),
        sum(each.body_bytes for each in origin.served) / asked,
        len(origin.served),
        delays[len(delays) * 99 // 100],
        wasted / asked,
    )


def prefetching(
    requests: Sequence[Request], origin: Origin, sent: dict[int, float], done: dict[int, float]
) -> tuple[set[int], int]:
    """The requests that waited for a prefetch, and the bytes that were prefetched in vain."""
    # The cache is asked once the origin has answered any check of access.
    looked_up = sent | {
        each.number: each.arrived + origin.latency
        for each in origin.served
        if not each.prefetched and not each.body_bytes
    }
    viewers, fetches = defaultdict(list), defaultdict(list)
    for number, request in enumerate(requests):
        viewers[request.path].append(number)
    for each in origin.served:
        if each.body_bytes:
            fetches[each.path].append(each)
    waited, wasted = set(), 0
    for path, of_path in fetches.items():
        for fetch, following in zip(
            of_path, [*(each.arrived for each in of_path[1:]), inf], strict=True
        ):
            if fetch.prefetched:
                users = [n for n in viewers[path] if fetch.arrived < done[n] < following]
                waited |= {n for n in users if looked_up[n] < fetch.arrived + origin.latency}
                wasted += 0 if users else fetch.body_bytes
    return waited, wasted

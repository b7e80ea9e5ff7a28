"""A mock origin that guards its files, and synthetic logs of services that it could stand behind.

A title's name says how the origin treats it: `cookie`, `password`, `private`, `greeting` (it sets a
cookie), `short` (max-age=1), `lasting` (max-age=3600), `bare` (no ETag), `slow`, and a few ways
to say that a copy is stale at once. Words may be joined.
"""

import hashlib
import re
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

HOST = "127.0.0.1"
COOKIE = {"Cookie": "member=yes"}
PASSWORD = {"Authorization": "Basic bWVtYmVyOnllcw=="}
LOG_FORMAT = '$remote_addr $msec $host "$request" $status $body_bytes_sent "$http_range"'
MIB = 1 << 20


def token(viewer):
    """The origin takes those that start with `a`."""
    return "a" + hashlib.sha256(str(viewer).encode()).hexdigest()[:31]


WRONG_TOKEN = "b" + token(0)[1:]


@dataclass(frozen=True)
class Service:
    """`tokens` is `none`, `query` or `path`. The log shows `a.test` and `alias.test` as equal."""

    tokens: str
    hosts: tuple[str, ...] = ("a.test", "b.test")
    ranges: bool = False

    def url(self, title, name="seg0.ts", viewer=0, query=""):
        value = viewer if isinstance(viewer, str) else token(viewer)
        pairs = [query] * bool(query) + [f"token={value}"] * (self.tokens == "query")
        folder = f"/s/{value}" if self.tokens == "path" else "/vod"
        return f"{folder}/{title}/{name}" + ("?" + "&".join(pairs) if pairs else "")

    def log(self, edges=1):
        """Forty viewers watch one of four titles, 30 pieces of 4 s each.

        With several edges, each line ends with the name of one.
        """
        lines = []
        for viewer in range(40):
            title, host = viewer % 4, self.hosts[viewer // 4 % len(self.hosts)]
            for piece in range(30):
                size = 200_000 + 9001 * piece + 1103 * title + 50_000 * (host == "b.test")
                name, status, part = f"seg{piece}.ts", 200, "-"
                if self.ranges:
                    name, status, size = "film.mp4", 206, MIB
                    part = f"bytes={piece * MIB}-{piece * MIB + size - 1}"
                time = 1704067200 + 50 * viewer + 4 * piece
                url = self.url(f"title{title}", name, viewer)
                line = f'{time}.000 {host} "GET {url} HTTP/1.1" {status} {size} "{part}"'
                edge = f" edge{viewer % edges}" * (edges > 1)
                lines.append((time, f"10.0.0.{viewer} {line}{edge}\n"))
        return "".join(line for _, line in sorted(lines))


@dataclass
class Seen:
    method: str
    target: str
    headers: dict
    status: int
    sent: int


@dataclass
class Origin:
    service: Service
    port: int = 0
    seen: list = field(default_factory=list)
    versions: dict = field(default_factory=dict)
    revoked: set = field(default_factory=set)
    failing: set = field(default_factory=set)

    def body(self, host, target):
        """Every file of every host has its own bytes, and its size by its ending alone."""
        name = re.sub(r"^/s/\w+|[?&]token=\w+", "", target)
        site = host.split(":")[0].replace("alias", "a")
        text = f"{site} {name} version {self.versions.get(name.split('/')[-2], 1)}".encode()
        size = 3 * MIB if ".mp4" in name else 20_000
        return hashlib.shake_128(text).digest(size)

    def judge(self, target, title, headers):
        given = re.search(r"^/s/(\w+)|[?&]token=(\w+)", target)
        value = given and given[given.lastindex]
        if title in self.failing:
            return 500
        if self.service.tokens != "none" and not (value and value.startswith("a")):
            return 403
        if value in self.revoked:
            return 410
        if "cookie" in title and headers["Cookie"] != COOKIE["Cookie"]:
            return 403
        if "password" in title and headers["Authorization"] != PASSWORD["Authorization"]:
            return 401
        if "private" in title and not headers["Cookie"]:
            return 403
        return 404 if "missing" in title else 200

    def answer(self, target, headers):
        title = target.split("?")[0].split("/")[-2]
        status = self.judge(target, title, headers)
        if status != 200:
            answer_headers = {"WWW-Authenticate": 'Basic realm="films"'} if status == 401 else {}
            # A lifetime tempts a cache to give one viewer's refusal to the next.
            return (
                status,
                answer_headers | ({"Cache-Control": "max-age=60"} if status == 410 else {}),
                b"no",
            )
        body = self.body(headers["Host"], target)
        day = self.versions.get(title, 1)
        answer_headers = {
            "Content-Type": "video/mp4",
            "Last-Modified": f"Wed, {day:02} Jan 2020 00:00:00 GMT",
        }
        if "bare" not in title:
            answer_headers["ETag"] = f'"{day}"'
        for word, control in [
            ("lasting", "max-age=3600"),
            ("short", "max-age=1"),
            ("zero", "max-age=0"),
            ("uncached", "no-cache"),
            ("private", "private, no-store"),
        ]:
            if word in title:
                answer_headers["Cache-Control"] = control
        if "bygone" in title:
            answer_headers["Expires"] = "0"
        if "greeting" in title and headers["X-Viewer"]:
            answer_headers["Set-Cookie"] = f"viewer={headers['X-Viewer']}"
        if headers["If-Modified-Since"] == answer_headers["Last-Modified"] or (
            headers["If-None-Match"] == answer_headers.get("ETag", "")
        ):
            return 304, answer_headers, b""
        if headers["Range"]:
            first, last = map(int, headers["Range"].removeprefix("bytes=").split("-"))
            last = min(last, len(body) - 1)
            answer_headers["Content-Range"] = f"bytes {first}-{last}/{len(body)}"
            return 206, answer_headers, body[first : last + 1]
        return 200, answer_headers | {"Accept-Ranges": "bytes"}, body


@contextmanager
def origin_of(service):
    origin = Origin(service)

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_GET(self):
            status, headers, body = origin.answer(self.path, self.headers)
            sent = b"" if self.command == "HEAD" else body
            origin.seen.append(Seen(self.command, self.path, self.headers, status, len(sent)))
            # Others can join a fetch or a revalidation, before its headers and before its body.
            pause = 0.3 * ("slow" in self.path and status < 400 and self.command == "GET")
            time.sleep(pause)
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            if status != 304:
                self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(sent[:10_000])
            time.sleep(pause)
            self.wfile.write(sent[10_000:])

        do_HEAD = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer((HOST, 0), Handler) as server:
        origin.port = server.server_address[1]
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield origin
        finally:
            server.shutdown()

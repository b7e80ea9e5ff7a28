"""Runs three nginx on loopback in each layout, around what `advise` prints for it."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from proxies import ORIGIN, Site, free_port, printed_files, serving
from replay import HOST, Measured, Request, origin_for, play

EDGES = 3
# The servers share a machine, so each gets a folder of its own in place of this one.
CACHE = "/CACHE"
ROUTES = {
    "http": "log_format routes '$upstream_addr $body_bytes_sent'; access_log inner.log routes;",
    "server": "access_log routes.log routes;",
}


@dataclass(frozen=True)
class Addresses:
    """Those of the inner caches."""

    peers: list[str]
    shield: str

    @staticmethod
    def free() -> "Addresses":
        *peers, shield = (f"{HOST}:{port}" for port in distinct_ports(EDGES + 1))
        return Addresses(peers, shield)

    def options(self) -> list[str]:
        places = "--origin", ORIGIN, "--cache-path", CACHE
        return ["--peers", ",".join(self.peers), "--shield", self.shield, *places]


def distinct_ports(count: int) -> set[int]:
    ports: set[int] = set()
    while len(ports) < count:
        ports.add(free_port())
    return ports


def files_of(printed: str, layout: str) -> dict[str, str]:
    return printed_files(printed, "nginx" if layout == "separate" else f"nginx-{layout}")


@contextmanager
def fleet(
    folder: Path,
    files: Mapping[str, str],
    origin_port: int,
    lost: int | None = None,
    headers_in: str = "server",
) -> Iterator[list[Site]]:
    """Gives the edges in their order. A lost one's viewers go to the next."""
    shutil.rmtree(folder, ignore_errors=True)

    def site(name: str, templates: Mapping[str, str]) -> Site:
        cache = str(folder / name / "cache")
        placed = {file: text.replace(CACHE, cache) for file, text in templates.items()}
        return Site(folder / name, free_port(), origin_port, placed, ROUTES, headers_in)

    with ExitStack() as running:
        if "shield.conf" in files:
            shield = site("shield", {"http.conf": files["shield.conf"], "location.conf": ""})
            running.enter_context(serving("nginx", shield))
        edges = {}
        for edge in set(range(EDGES)) - {lost}:
            listen = {"video-listen.conf": files.get(f"listen-{edge + 1}.conf", "")}
            edges[edge] = site(f"edge{edge}", {**files, **listen})
            running.enter_context(serving("nginx", edges[edge]))
        yield [edges.get(edge) or edges[(edge + 1) % EDGES] for edge in range(EDGES)]


@dataclass(frozen=True)
class FleetMeasured:
    """The loads are shares of the viewers' bytes."""

    viewers: Measured
    between_servers: float
    busiest_server: float
    largest_owner: int | None


def measure(
    folder: Path,
    files: Mapping[str, str],
    addresses: Addresses,
    requests: Sequence[Request],
    latency: float,
    lost: int | None = None,
) -> FleetMeasured:
    with origin_for(requests, latency) as origin, fleet(folder, files, origin.port, lost) as edges:
        viewers = play(requests, [edge.port for edge in edges], origin, tokens=True)
    sent = dict.fromkeys([*addresses.peers, addresses.shield], 0)
    owned = sent.copy()
    between = 0
    for edge, address in enumerate(addresses.peers):
        routes = "" if edge == lost else (edges[edge].folder / "routes.log").read_text()
        for *_, source, size in map(str.split, routes.splitlines()):
            sent[address] += int(size)
            if source in addresses.peers:
                owned[source] += int(size)
                sent[source] += int(size) * (source != address)
                between += int(size) * (source != address)
    if "shield.conf" in files:
        # An edge logs only the first of a request's slices.
        lines = (folder / "shield/inner.log").read_text().splitlines()
        between = sent[addresses.shield] = sum(int(line.split()[-1]) for line in lines)
    asked = sum(request.size for request in requests)
    owners = [owned[peer] for peer in addresses.peers]
    largest = owners.index(max(owners)) if any(owners) else None
    return FleetMeasured(viewers, between / asked, max(sent.values()) / asked, largest)

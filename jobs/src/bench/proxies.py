"""Runs Debian's four caching proxies on loopback, around what `advise` prints.

Each gets only what a proxy needs besides: its port, its origin, its log, and the viewer's host and
a secret header for the origin. Management ports, name servers and pingers are off or on loopback.
"""

import os
import random
import re
import shlex
import shutil
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from harness import output
from replay import HOST, LOG_FORMAT, Measured, Request, origin_for, play

SECRET = "X-Origin-Secret", "open-sesame"
# Stands for the origin in advice that is printed before the origin has a port.
ORIGIN = "http://origin"


@dataclass(frozen=True)
class Site:
    """The configuration names `folder / "cache"` as its cache, and nginx's origin as `ORIGIN`.

    `around` is more of the operator's own configuration: for nginx by block, and for Varnish its
    `vcl`. `headers_in` is the block in which nginx sets the headers for the origin.
    """

    folder: Path
    port: int
    origin_port: int
    files: Mapping[str, str]
    around: Mapping[str, str] = field(default_factory=dict)
    headers_in: str = "server"

    @property
    def log(self) -> Path:
        return self.folder / "access.log"

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text + "\n")
        return self.folder / name

    def is_listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((HOST, self.port)) == 0


def printed_files(advice: str, server: str) -> dict[str, str]:
    """The files that `advise` printed for a server."""
    pattern = rf"^# ---- {server}/(\S+): .*\n((?:.+\n)+)"
    return dict(re.findall(pattern, advice, re.MULTILINE))


def free_port() -> int:
    """One below those of outgoing connections, which could take it before the server does."""
    for port in random.sample(range(10_000, 30_000), 100):
        with suppress(OSError), socket.create_server((HOST, port)):
            return port
    raise RuntimeError("No port is free.")


def wait_until(condition: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            raise RuntimeError(f"Waited two minutes in vain until {what}.")
        time.sleep(0.05)


@contextmanager
def running(site: Site, ready: Callable[[], bool], *command: object) -> Iterator[None]:
    words = [str(word) for word in command]
    messages = site.folder / f"{words[0]}.out"
    with (
        messages.open("w") as out,
        subprocess.Popen(words, stdout=out, stderr=out, cwd=site.folder) as process,
    ):
        try:
            wait_until(lambda: process.poll() is not None or ready(), f"{words[0]} is ready")
            if process.poll() is not None:
                raise RuntimeError(f"{words[0]} ended: {messages.read_text()}")
            yield
        finally:
            process.terminate()


def has(file: Path, text: str) -> bool:
    return file.exists() and text in file.read_text()


@contextmanager
def nginx(site: Site) -> Iterator[None]:
    spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    extra = {block: site.around.get(block, "") for block in ("http", "server", "location")}
    extra[site.headers_in] += (
        'proxy_set_header Connection ""; proxy_set_header Host $http_host;'
        f" proxy_set_header {' '.join(SECRET)};"
    )
    site.write("server.conf", site.files.get("server.conf", ""))
    relays = re.search("^proxy_pass ", site.files["location.conf"], re.MULTILINE)
    site.write(
        "nginx.conf",
        f"""daemon off; pid nginx.pid; events {{ worker_connections 900; }}
        http {{
          {" ".join(f"{spool}_temp_path {spool};" for spool in spools)}
          log_format replay '{LOG_FORMAT}';
          upstream origin {{ server {HOST}:{site.origin_port}; keepalive 16; }}
          proxy_http_version 1.1; {extra["http"]}
          include http.conf;
          server {{
            listen {HOST}:{site.port}; access_log access.log replay; sendfile on; {extra["server"]}
            include server.conf;
            location ~ \\.m3u8$ {{ proxy_pass {ORIGIN}; }}
            location {site.around.get("media", "/")} {{
              include location.conf;
              {"" if relays else f"proxy_pass {ORIGIN};"} {extra["location"]}
            }}
          }}
        }}""",
    )
    command = "nginx", "-p", site.folder, "-c", "nginx.conf", "-e", "stderr"
    output(*command, "-t")
    with running(site, site.is_listening, *command):
        yield


@contextmanager
def varnish(site: Site) -> Iterator[None]:
    vcl = site.write(
        "default.vcl",
        f"""vcl 4.1;
        backend origin {{ .host = "{HOST}"; .port = "{site.origin_port}"; }}
        sub vcl_backend_fetch {{ set bereq.http.{SECRET[0]} = "{SECRET[1]}"; }}
        {site.around.get("vcl", "")}
        include "./playhead.vcl";""",
    )
    state = site.folder / "state"
    options = "-j", "none", "-f", vcl, *shlex.split(site.files["varnishd.args"], comments=True)
    output("varnishd", "-C", *options)
    listener = "-a", f"{HOST}:{site.port}", "-T", "none"
    fields = '%h %{msec}t 0.000 "%r" %s %b "%{User-agent}i" "%{Range}i" %{Varnish:hitmiss}x'
    with (
        running(
            site,
            lambda: has(site.folder / "varnishd.out", "Child starts"),
            *("varnishd", "-F", "-n", state, *listener, *options),
        ),
        running(site, site.log.exists, "varnishncsa", "-n", state, "-F", fields, "-w", site.log),
    ):
        yield


@contextmanager
def trafficserver(site: Site) -> Iterator[None]:
    folder = site.folder
    places = dict.fromkeys(["sysconfdir", "localstatedir", "runtimedir", "logdir"], str(folder))
    places |= dict.fromkeys(["datadir", "cachedir"], str(folder / "cache"))
    places |= {"prefix": "/usr", "exec_prefix": "/usr", "bindir": "/usr/bin"}
    places |= {"sbindir": "/usr/sbin", "includedir": "/usr/include"}
    places |= {"libdir": "/usr/lib/trafficserver", "libexecdir": "/usr/lib/trafficserver/modules"}
    root = site.write("runroot.yaml", "\n".join(f"{k}: {v}" for k, v in places.items()))
    records = {
        "http.server_ports": f"STRING {site.port}:ip-in={HOST}",
        "dns.nameservers": f"STRING {HOST}:{site.origin_port}",
        "dns.resolv_conf": "STRING NULL",
        "dns.local_ipv4": f"STRING {HOST}",
        "admin.user_id": "STRING #-1",
        "crash_log_helper": "STRING NULL",
        "url_remap.pristine_host_hdr": "INT 1",
        "http.wait_for_cache": "INT 2",
        "log.max_secs_per_buffer": "INT 1",
        "log.periodic_tasks_interval": "INT 1",
    }
    base_records = "".join(
        f"CONFIG proxy.config.{name} {value}\n" for name, value in records.items()
    )
    site.write("records.config", base_records + site.files.get("records.config", ""))
    plugins = re.sub(r"(?m)^#.*", "", site.files.get("remap.args", "")).split()
    site.write("secret.config", f"set-header {' '.join(SECRET)}")
    rule = f"http://{HOST}:{site.origin_port}/ @plugin=header_rewrite.so @pparam=secret.config"
    # The second rule is the service's, and takes every other host.
    rules = f"map http://other.test/ {rule}", " ".join([f"map / {rule}", *plugins])
    site.write("remap.config", "\n".join(rules))
    site.write("ip_allow.yaml", f"ip_allow: [{{apply: in, ip_addrs: {HOST}, action: allow}}]")
    fields = (
        '%<chi> %<cqtq> 0.000 "GET %<cquuc> HTTP/1.1" %<pssc> %<pscl> "%<{User-Agent}cqh>"'
        ' "%<{Range}cqh>" %<crc>'
    )
    site.write(
        "logging.yaml",
        f"logging: {{formats: [{{name: replay, format: '{fields}'}}],"
        " logs: [{filename: access, format: replay, mode: ascii}]}",
    )
    for name in ("plugin.config", "cache.config", "ssl_multicert.config", "sni.yaml"):
        (folder / name).touch()
    command = "traffic_server", f"--run-root={root}"
    output(*command, "-C", "verify_config")
    with running(site, lambda: has(folder / "diags.log", "fully initialized"), *command):
        wait_until(site.is_listening, "Traffic Server listens")
        yield


@contextmanager
def squid(site: Site) -> Iterator[None]:
    fields = '%>a %ts.%03tu 0.000 "GET %>ru HTTP/1.1" %>Hs %<st "%{User-Agent}>h" "%{Range}>h" %Ss'
    configuration = site.write(
        "squid.conf",
        f"""http_port {HOST}:{site.port} accel
        cache_peer {HOST} parent {site.origin_port} 0 originserver no-query no-digest \
            no-netdb-exchange login=PASSTHRU
        http_access allow all
        never_direct allow all
        request_header_add {SECRET[0]} {SECRET[1]} all
        visible_hostname localhost
        pinger_enable off
        dns_nameservers {HOST}
        udp_incoming_address {HOST}
        udp_outgoing_address {HOST}
        netdb_filename none
        pid_filename none
        shutdown_lifetime 0 seconds
        cache_log {site.folder}/cache.log
        logformat replay {fields}
        access_log stdio:{site.log} replay
        include {site.folder}/playhead.conf""",
    )
    command = "squid", "-N", "-n", f"replay{site.port}", "-f", configuration
    output(*command, "-k", "parse")
    output(*command, "-z")
    with running(site, lambda: has(site.folder / "cache.log", "Completed Validation"), *command):
        yield


SERVERS: dict[str, Callable[[Site], AbstractContextManager[None]]] = {
    "nginx": nginx,
    "varnish": varnish,
    "trafficserver": trafficserver,
    "squid": squid,
}


@contextmanager
def serving(server: str, site: Site) -> Iterator[None]:
    """Checks the configuration and runs it, on an empty cache."""
    shutil.rmtree(site.folder, ignore_errors=True)
    (site.folder / "cache").mkdir(parents=True)
    # Started by root, nginx and Squid go on as other users.
    for shared in (site.folder, site.folder / "cache") if os.geteuid() == 0 else ():
        shutil.chown(shared, "proxy" if server == "squid" else "nobody")
    for name, text in site.files.items():
        site.write(name, text)
    with SERVERS[server](site):
        yield
    shutil.rmtree(site.folder / "cache")


def measure(
    server: str,
    folder: Path,
    files: Mapping[str, str],
    requests: Sequence[Request],
    latency: float,
    tokens: bool,
    unasked: Sequence[Request] = (),
) -> Measured:
    """Replays the requests, and leaves the server's log in the folder.

    The origin also has the files of `unasked`.
    """
    with origin_for([*requests, *unasked], latency) as origin:
        site = Site(folder, free_port(), origin.port, files)
        with serving(server, site):
            measured = play(requests, [site.port], origin, tokens)
            wait_until(
                lambda: site.log.exists() and site.log.read_text().count("GET ") >= len(requests),
                f"{site.log} is whole",
            )
    return measured

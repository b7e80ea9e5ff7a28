"""What Debian's servers log by default is read with no flags. All run on loopback."""

import http.client
import os
import shutil
import socket
import tempfile
import threading
from contextlib import ExitStack, contextmanager
from pathlib import Path

import duckdb
import pytest

from product import await_while_running, playhead, start

SERVERS = ["nginx", "apache", "caddy", "haproxy", "squid", "trafficserver"]
CACHES = ["haproxy", "squid", "trafficserver"]
SEGMENTS = 12
# Each viewer has an address of its own, and opens a new connection for every request.
VIEWERS = {"127.0.0.2": range(SEGMENTS), "127.0.0.3": range(6), "127.0.0.4": range(4, SEGMENTS)}
REQUESTS = sum(len(segments) for segments in VIEWERS.values())
HEADERS = 500


def size(segment):
    return 20_000 + 1_000 * segment


def free_port():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        return free.getsockname()[1]


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def nginx(root, ports, _syslog):
    spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    (root / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid nginx.pid; events {{}}
        http {{
          {" ".join(f"{spool}_temp_path {spool};" for spool in spools)}
          server {{ listen 127.0.0.1:{ports["nginx"]}; root www; access_log logs/nginx; }}
          server {{ listen 127.0.0.1:{ports["origin"]}; root www; access_log off; expires 1h; }}
        }}""")
    return ["nginx", "-p", root, "-c", "nginx.conf", "-e", "stderr"]


def apache(root, ports, _syslog):
    packaged = Path("/etc/apache2/apache2.conf").read_text().splitlines()
    formats = "\n".join(line for line in packaged if line.startswith("LogFormat"))
    (root / "apache.conf").write_text(f"""
        LoadModule mpm_event_module /usr/lib/apache2/modules/mod_mpm_event.so
        LoadModule authz_core_module /usr/lib/apache2/modules/mod_authz_core.so
        ServerName localhost
        Listen 127.0.0.1:{ports["apache"]}
        User www-data
        Group www-data
        PidFile apache.pid
        ErrorLog apache.err
        DocumentRoot www
        {formats}
        CustomLog logs/apache vhost_combined
        """)
    return ["apache2", "-d", root, "-f", "apache.conf", "-DFOREGROUND", "-DNO_DETACH"]


def caddy(root, ports, _syslog):
    (root / "Caddyfile").write_text(f"""{{
          admin off
        }}
        http://:{ports["caddy"]} {{
          bind 127.0.0.1
          root * {root}/www
          file_server
          log {{
            output file {root}/logs/caddy
          }}
        }}
        """)
    return ["caddy", "run", "--config", root / "Caddyfile"]


def haproxy(root, ports, syslog):
    (root / "haproxy.cfg").write_text(f"""
        global
          maxconn 50
          log 127.0.0.1:{syslog} local0
        defaults
          log global
          mode http
          option httplog
          option dontlognull
          timeout connect 5s
          timeout client 5s
          timeout server 5s
        cache video
          total-max-size 16
        listen web
          http-request cache-use video
          http-response cache-store video
          bind 127.0.0.1:{ports["haproxy"]}
          server origin 127.0.0.1:{ports["origin"]}\n""")
    return ["haproxy", "-db", "-f", root / "haproxy.cfg"]


def squid(root, ports, _syslog):
    quiet = "no-query no-digest no-netdb-exchange"
    (root / "squid.conf").write_text(f"""
        http_port 127.0.0.1:{ports["squid"]} accel
        cache_peer 127.0.0.1 parent {ports["origin"]} 0 originserver {quiet}
        never_direct allow all
        http_access allow all
        visible_hostname localhost
        dns_nameservers 127.0.0.1
        udp_incoming_address 127.0.0.1
        pinger_enable off
        pid_filename none
        shutdown_lifetime 0 seconds
        cache_log {root}/squid.err
        access_log stdio:{root}/logs/squid
        """)
    return ["squid", "-N", "-n", f"test{os.getpid()}", "-f", root / "squid.conf"]


def trafficserver(root, ports, _syslog):
    home = root / "trafficserver"
    home.mkdir()
    places = dict.fromkeys(
        ["sysconfdir", "localstatedir", "runtimedir", "datadir", "cachedir"], home
    )
    places |= dict.fromkeys(["prefix", "exec_prefix", "bindir", "sbindir", "includedir"], "/usr")
    places |= dict.fromkeys(["libdir", "libexecdir"], "/usr/lib/trafficserver")
    places["logdir"] = root / "logs"
    records = {
        "http.server_ports": f"STRING {ports['trafficserver']}:ip-in=127.0.0.1",
        "dns.nameservers": f"STRING 127.0.0.1:{ports['origin']}",
        "dns.resolv_conf": "STRING NULL",
        "dns.local_ipv4": "STRING 127.0.0.1",
        "admin.user_id": "STRING #-1",
        "crash_log_helper": "STRING NULL",
        "http.wait_for_cache": "INT 2",
        "log.max_secs_per_buffer": "INT 1",
        "log.periodic_tasks_interval": "INT 1",
    }
    packaged = Path("/etc/trafficserver/logging.yaml").read_text()
    squid_format = next(line for line in packaged.splitlines() if "%<ttms> %<chi> %<crc>" in line)
    files = {
        "runroot.yaml": "".join(f"{name}: {place}\n" for name, place in places.items()),
        "records.config": "".join(f"CONFIG proxy.config.{k} {v}\n" for k, v in records.items()),
        "remap.config": f"map / http://127.0.0.1:{ports['origin']}/",
        "ip_allow.yaml": "ip_allow: [{apply: in, ip_addrs: 127.0.0.0/8, action: allow}]",
        "storage.config": f"{home} 256M",
        "logging.yaml": f"logging: {{formats: [{{name: squid, {squid_format.strip()}}}],"
        " logs: [{filename: trafficserver.log, format: squid, mode: ascii}]}",
    }
    for name in ("plugin.config", "cache.config", "ssl_multicert.config", "sni.yaml", *files):
        (home / name).write_text(files.get(name, ""))
    # It makes its log with the first line, and only under a name with an ending.
    (root / "logs/trafficserver").symlink_to("trafficserver.log")
    return ["traffic_server", f"--run-root={home}/runroot.yaml"]


@contextmanager
def syslog_to(file):
    """Keeps HAProxy's messages as they arrive."""
    with socket.socket(type=socket.SOCK_DGRAM) as server, file.open("wb", buffering=0) as out:
        server.bind(("127.0.0.1", 0))
        thread = threading.Thread(
            target=lambda: out.writelines(iter(lambda: server.recv(65536), b""))
        )
        thread.start()
        try:
            yield server.getsockname()[1]
        finally:
            server.sendto(b"", server.getsockname())
            thread.join()


def fetch(port, address, path):
    connection = http.client.HTTPConnection("127.0.0.1", port, source_address=(address, 0))
    connection.request("GET", path, headers={"User-Agent": "Player/1.0"})
    response = connection.getresponse()
    response.read()
    connection.close()
    return response.status


def logged(log):
    return log.read_text().count("/seg") if log.exists() else 0


def serve(root):
    ports = {name: free_port() for name in [*SERVERS, "origin"]}
    environment = os.environ | {"XDG_CONFIG_HOME": str(root), "XDG_DATA_HOME": str(root)}
    with ExitStack() as stack:
        syslog = stack.enter_context(syslog_to(root / "logs/haproxy"))
        for command in [nginx, apache, caddy, haproxy, squid, trafficserver]:
            name = command.__name__
            process = stack.enter_context(start(*command(root, ports, syslog), env=environment))
            stack.callback(process.terminate)
            await_while_running(process, lambda name=name: listening(ports[name]))
            for address, segments in VIEWERS.items():
                assert fetch(ports[name], address, f"/{name}/none.ts") == 404
                for segment in segments:
                    assert fetch(ports[name], address, f"/{name}/seg{segment}.ts") == 200
            log = root / "logs" / name
            await_while_running(process, lambda log=log: logged(log) >= REQUESTS)


@pytest.fixture(scope="module")
def logs(tmp_path_factory):
    # Apache and Squid give up root's rights, and could not enter pytest's folders.
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for name in SERVERS:
            (root / "www" / name).mkdir(parents=True)
            for segment in range(SEGMENTS):
                (root / "www" / name / f"seg{segment}.ts").write_bytes(bytes(size(segment)))
        (root / "logs").mkdir()
        for writable in (root, root / "logs"):
            writable.chmod(0o777)
        serve(root)
        return shutil.copytree(root / "logs", tmp_path_factory.mktemp("servers") / "logs")


def test_each_servers_default_log_gives_its_viewers_requests_and_sizes(logs, tmp_path):
    out = tmp_path / "out"
    # One log comes through a pipe.
    piped = (logs / "nginx").read_text()
    files = [logs / name for name in SERVERS[1:]]
    assert " 0 rejected" in playhead("ingest", "-", *files, "-o", out, input=piped).stdout

    query = """select video, count(*), count(distinct session), sum(bytes),
               count(*) filter (cache_hit) from read_parquet(?) group by 1"""
    found = duckdb.execute(query, [str(out / "requests/*.parquet")]).fetchall()
    assert sorted(row[:3] for row in found) == [(name, REQUESTS, 3) for name in sorted(SERVERS)]
    bodies = sum(size(segment) for segments in VIEWERS.values() for segment in segments)
    for name, _, _, sent, hits in found:
        # These count the headers too.
        allowed = HEADERS * REQUESTS if name in ("apache", *CACHES) else 0
        assert bodies <= sent <= bodies + allowed
        assert hits == (REQUESTS - SEGMENTS if name in CACHES else 0)


def test_traffic_server_is_told_from_squid(logs):
    for name in ("squid", "trafficserver"):
        assert f"the mapping {name} " in playhead("ingest", "--preview", logs / name).stdout

"""The configurations that stock.py writes by hand, each with the model that stands for it.

The replay is 20 times as fast as the audience, so the defaults' times are a twentieth. Where
objects are a sixtieth of their size, so are the limits on them. `{cache}` is the cache's folder.
"""

from dataclasses import dataclass, replace

from replay import ORIGIN_RATE

FASTER = 20
LATENCY = 0.02
SLOW = 0.2
# For each audience: its workload, and how many times smaller its objects are. Traffic Server's
# smallest disk is over 128 MiB, so it needs larger ones.
AUDIENCES = {
    "segments": ("stock-audience.conf", 60),
    "ranges": ("stock-ranges.conf", 60),
    "large segments": ("stock-audience.conf", 5),
    "large ranges": ("stock-ranges.conf", 5),
    "pairs": ("stock-audience.conf", 60),
}


@dataclass(frozen=True)
class Case:
    name: str
    audience: str
    policy: str
    mebibytes: int
    files: dict[str, str]

    @property
    def latency(self) -> float:
        return SLOW if self.audience == "pairs" else LATENCY

    @property
    def origin(self) -> str:
        """The model's parameters that describe the origin."""
        rate = f":origin-rate={ORIGIN_RATE}B" if self.server == "nginx" else ""
        return f":latency={self.latency}s{rate}"

    @property
    def server(self) -> str:
        return self.policy.split(":")[0]


def nginx(
    name: str,
    size: int,
    model: str = "inactive=30s",
    path: str = "keys_zone=video:10m inactive=30s",
    lines: str = "proxy_cache_valid 200 1y;",
    audience: str = "segments",
) -> Case:
    """Without a lifetime nginx caches nothing, so even its defaults get one."""
    files = {
        "http.conf": f"proxy_cache_path {{cache}} {path} max_size={size}m;",
        "location.conf": f"proxy_cache video; {lines}",
    }
    return Case(name, audience, f"nginx:{model}", size, files)


def varnish(name: str, size: int) -> Case:
    times = {"ttl": 6, "grace": 0.5, "lru-interval": 0.1, "shortlived": 0.5}
    varnish_names = {"ttl": "default_ttl", "grace": "default_grace", "lru-interval": "lru_interval"}
    options = " ".join(f"-p {varnish_names.get(key, key)}={value}" for key, value in times.items())
    model = ":".join(f"{key}={value}s" for key, value in times.items())
    files = {"varnishd.args": f"-s malloc,{size}m {options}", "playhead.vcl": ""}
    return Case(name, "segments", f"varnish:{model}", size, files)


def trafficserver(name: str, size: int, model: str = "", plugins: str = "") -> Case:
    """By default it caches only what has a lifetime. Here Last-Modified is enough."""
    files = {
        "storage.config": f"{{cache}} {size}M",
        "records.config": "CONFIG proxy.config.http.cache.required_headers INT 1",
        "remap.args": plugins,
    }
    return Case(name, "large segments", f"trafficserver{model}", size, files)


def squid(name: str, size: int, model: str = "", line: str = "") -> Case:
    lines = [line, "cache_mem 4 MB", "maximum_object_size_in_memory 9 KB"]
    lines += ["maximum_object_size 68 KB", f"cache_dir ufs {{cache}} {size} 16 16"]
    files = {"playhead.conf": "\n".join(lines)}
    return Case(name, "segments", f"squid:max-object=68KiB{model}", size, files)


SIZES = (8, 16, 32)
SLICED = (
    "slice 17k; proxy_set_header Range $slice_range; proxy_cache_key $uri$slice_range;"
    " proxy_cache_valid 200 206 1y;"
)
LONG = "keys_zone=video:10m inactive=1d"
KEPT = "proxy_cache_valid 200 1y;"

DEFAULTS = [
    *(nginx("defaults", size) for size in SIZES),
    *(varnish("defaults", size) for size in (2, 4, 8)),
    *(trafficserver("defaults", size) for size in (144, 224, 352)),
    *(squid("defaults", size) for size in SIZES),
]
RANGES = [
    *(nginx("ranges, no slice", size, audience="ranges") for size in (16, 32, 48)),
    *(
        nginx("ranges, slice", size, "inactive=30s:slice=17KiB", lines=SLICED, audience="ranges")
        for size in SIZES
    ),
]
SETTINGS = [
    nginx("min_uses 2", 16, "inactive=1d:min-uses=2", LONG, f"{KEPT} proxy_cache_min_uses 2;"),
    nginx("valid 30s", 32, "inactive=1d:ttl=30s", LONG, "proxy_cache_valid 200 30s;"),
    nginx("keys_zone 128k", 64, "inactive=1d:keys-zone=128KiB", "keys_zone=video:128k inactive=1d"),
    trafficserver(
        "cache_promote",
        144,
        ":min-uses=2",
        "@plugin=cache_promote.so @pparam=--policy=lru @pparam=--hits=2 @pparam=--buckets=10000",
    ),
    squid("heap GDSF", 16, ":replacement=gdsf", "cache_replacement_policy heap GDSF"),
    squid("heap LFUDA", 16, ":replacement=lfuda", "cache_replacement_policy heap LFUDA"),
]
# Each request is repeated while its fetch is under way.
CONCURRENT = [
    replace(case, audience="pairs")
    for case in (
        nginx("pairs", 32),
        nginx("pairs, lock", 32, "inactive=30s:lock=true", lines=f"{KEPT} proxy_cache_lock on;"),
        varnish("pairs", 8),
        trafficserver("pairs", 144),
        squid("pairs", 32),
        squid("pairs, collapsed", 32, ":collapse=true", "collapsed_forwarding on"),
    )
]

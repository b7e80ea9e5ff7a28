"""Runs libCacheSim on an exported trace, and prints each cell's seconds and miss ratio.

    python peer.py TRACE POLICY:SIZE:MEAN_BYTES ...

With mean bytes of 0, sizes count objects. Several cells share the machine's cores.
"""

import multiprocessing
import sys
import time
from pathlib import Path

import libcachesim  # type: ignore[import-not-found, import-untyped, unused-ignore]

POLICIES = {
    "lru": "LRU",
    "fifo": "FIFO",
    "clock": "Clock",
    "sieve": "Sieve",
    "lfu": "LFU",
    "arc": "ARC",
    "s3fifo": "S3FIFO",
    "lirs": "LIRS",
    "wtinylfu": "WTinyLFU",
    "belady": "Belady",
}
WEB_POLICIES = {"gdsf": "GDSF", "lfuda": "LFUDA", "s4lru": "SLRU", "2q": "TwoQ"}
LEARNED = {"LRB": "LRB", "3L-Cache": "ThreeLCache", "LHD": "LHD"}


def learned(trace: Path, size_bytes: int) -> dict[str, float]:
    """The byte miss ratio of each of the peer's learned policies, at its defaults."""
    return {
        label: getattr(libcachesim, name)(size_bytes, hashpower=16).process_trace(
            libcachesim.TraceReader(str(trace), libcachesim.TraceType.ORACLE_GENERAL_TRACE)
        )[1]
        for label, name in LEARNED.items()
    }


def simulate(trace: str, cell: str) -> str:
    policy, size, mean_bytes = cell.split(":")
    reader = libcachesim.TraceReader(
        trace,
        libcachesim.TraceType.ORACLE_GENERAL_TRACE,
        libcachesim.ReaderInitParam(ignore_obj_size=mean_bytes == "0"),
    )
    # Four to eight buckets a block. Both fewer and the default are slower.
    hashpower = (int(size) // max(1, int(mean_bytes))).bit_length() + 2
    cache = getattr(libcachesim, (POLICIES | WEB_POLICIES)[policy])(int(size), hashpower=hashpower)
    start = time.perf_counter()
    miss_ratio, _ = cache.process_trace(reader)
    # The peer prints warnings among these lines.
    return f"\nresult {time.perf_counter() - start} {miss_ratio!r}"


def main(trace: str, cells: list[str]) -> None:
    with multiprocessing.Pool(min(len(cells), multiprocessing.cpu_count())) as pool:
        print("\n".join(pool.starmap(simulate, [(trace, cell) for cell in cells], chunksize=1)))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])

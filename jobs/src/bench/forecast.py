"""The figures of docs/forecast.md and docs/online.md.

python forecast.py SCRATCH_FOLDER [segments] [events] [online]
"""

import os
import sys
from pathlib import Path

import forecast_events
import forecast_online
import forecast_segments


def main(folder: Path, parts: list[str]) -> None:
    if unknown := set(parts) - {"segments", "events", "online"}:
        raise SystemExit(f"No such part: {min(unknown)}. Choose segments, events or online.")
    if parts != ["online"] and "PLAYHEAD_DATA" not in os.environ:
        raise SystemExit("Set PLAYHEAD_DATA to the folder of public logs. See docs/testing.md.")
    for name, part in (("segments", forecast_segments), ("events", forecast_events)):
        if name in parts:
            part.main(folder, Path(os.environ["PLAYHEAD_DATA"]))
    if "online" in parts:
        forecast_online.main(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:] or ["segments", "events", "online"])

"""Playhead from Python. Each job runs the command of its name, and gives pandas frames.

import playhead

ws = playhead.run("logs", "out")
ws.simulate(policies=["lru", "forecast"], sizes=["1%", "10%"])
ws.table("sessions")
"""

from playhead.calls import InputError, JobError, PlayheadWarning
from playhead.jobs import demo, generate, ingest, open, policies, preview, reproduce, run
from playhead.session import add_jar, spark
from playhead.tables import default_path, other_path
from playhead.workspace import Workspace

__all__ = [
    "InputError",
    "JobError",
    "PlayheadWarning",
    "Workspace",
    "add_jar",
    "default_path",
    "demo",
    "generate",
    "ingest",
    "open",
    "other_path",
    "policies",
    "preview",
    "reproduce",
    "run",
    "spark",
]

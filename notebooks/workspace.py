"""For notebooks that were written before the package: `import playhead` has all of this."""

from playhead import Workspace, default_path, other_path

__all__ = ["Workspace", "default_path", "other_path"]

package dev.playhead.media.manifest;

import dev.playhead.api.InputException;

/** Names the file, the line if it is above 0, and the cause. */
final class BadManifest extends InputException {
  private static final long serialVersionUID = 1;

  BadManifest(String path, int line, String cause) {
    super(
        path
            + (line > 0 ? ", line " + line : "")
            + ": "
            + cause
            + (cause.endsWith(".") ? "" : "."));
  }
}

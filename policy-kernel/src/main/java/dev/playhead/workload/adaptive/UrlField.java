package dev.playhead.workload.adaptive;

import java.util.Locale;

/** What a {@link UrlTemplate} may hold between braces. */
public enum UrlField {
  TITLE(Role.TITLE),
  TITLE_NUMBER(Role.TITLE),
  TITLE_HASH(Role.TITLE),
  RENDITION(Role.RENDITION),
  RENDITION_NUMBER(Role.RENDITION),
  BITRATE(Role.RENDITION),
  KBPS(Role.RENDITION),
  TRACK(Role.TRACK),
  NUMBER(Role.POSITION),
  TICKS(Role.POSITION),
  CLOCK(Role.POSITION),
  CLOCK_MS(Role.POSITION),
  DATE(Role.POSITION),
  TOKEN(Role.VIEWER),
  SESSION(Role.VIEWER),
  EXPIRES(Role.VIEWER),
  SERVER(Role.VIEWER);

  /** What a field tells apart. Those of the viewer are no part of an object. */
  public enum Role {
    TITLE,
    RENDITION,
    TRACK,
    POSITION,
    VIEWER
  }

  private final Role role;

  UrlField(Role role) {
    this.role = role;
  }

  Role role() {
    return role;
  }

  /** As a template writes it, without the braces. */
  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

package dev.playhead.online;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.replay.requests.Track;

/**
 * One request to an {@link OnlineCache}. It is immutable. Only {@code forecast} needs more than
 * {@link #of} takes: it learns most from requests that say who asks, and for which part of which
 * title.
 */
public final class Access {
  /** Sums and differences of sizes, times and positions must not overflow. */
  static final long LIMIT = 1L << 60;

  final String key;
  final long bytes;
  final long timeMicros;
  final String client;
  final Track track;
  final long position;

  private Access(
      String key, long bytes, long timeMicros, String client, Track track, long position) {
    this.key = key;
    this.bytes = bytes;
    this.timeMicros = timeMicros;
    this.client = client;
    this.track = track;
    this.position = position;
  }

  /**
   * A request for an object of which nothing else is known.
   *
   * @param key names the object, without what names the viewer
   * @param bytes its whole size; an empty object counts as one byte
   * @param timeMicros by any clock that runs as the viewers' does
   */
  public static Access of(String key, long bytes, long timeMicros) {
    return new Access(
        requireNonNull(key, "key"),
        Math.max(1, within("bytes", bytes, 0)),
        within("timeMicros", timeMicros, -LIMIT),
        "",
        Track.of(key),
        0);
  }

  /**
   * Who asks: a session's id or token, or else the address with the user agent. Many viewers may
   * share one.
   */
  public Access from(String client) {
    return new Access(key, bytes, timeMicros, requireNonNull(client, "client"), track, position);
  }

  /**
   * The object is a segment of the title's picture. Positions count segments, and are the same in
   * all renditions.
   */
  public Access video(String title, String rendition, long position) {
    return segment(title, rendition, Track.Role.MAIN, position);
  }

  /** The object is a segment of sound that players fetch beside the picture. */
  public Access audio(String title, String rendition, long position) {
    return segment(title, rendition, Track.Role.AUDIO, position);
  }

  private Access segment(String title, String rendition, Track.Role role, long at) {
    Track named =
        new Track(
            requireNonNull(title, "title"),
            requireNonNull(rendition, "rendition"),
            0,
            role,
            Double.NaN);
    return new Access(key, bytes, timeMicros, client, named, within("position", at, 0));
  }

  static long within(String name, long value, long least) {
    if (value < least || value > LIMIT) {
      throw new InputException(
          name + " must be from " + least + " to " + LIMIT + ", not " + value + ".");
    }
    return value;
  }
}

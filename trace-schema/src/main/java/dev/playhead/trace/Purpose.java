package dev.playhead.trace;

/** What an HTTP line alone shows about why the request was made. */
public enum Purpose {
  /** A served GET whose file is named like media. */
  MEDIA,
  /** A served GET whose size, or the requests around it, may show it to be for media. */
  DOUBTFUL,
  /** A served GET for a playlist, a key or part of a page, going by its name. */
  OTHER_FILE,
  /** A probe of a file's size, or what the player itself calls no media. */
  NO_MEDIA,
  /** An error, a redirect, or no GET. */
  NOT_SERVED;

  public boolean mayBeMedia() {
    return this == MEDIA || this == DOUBTFUL;
  }

  /** Why its line is no event, if it turns out not to be for media. */
  public Skip skip() {
    return this == NOT_SERVED ? Skip.NOT_SERVED : Skip.NOT_MEDIA;
  }
}

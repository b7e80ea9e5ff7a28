package dev.playhead.policy.forecast;

import dev.playhead.flat.Chain;

/** One live stream: where it stands, and what it has done. */
final class Viewer extends Chain.Link<Viewer> {
  final Title title;
  final Loop loop = new Loop();
  Page page;
  long position;
  int rendition;
  long renditionKey;

  /** In its title's {@link Lineup}. */
  int place = Lineup.OUTSIDE;

  /** The kind of its present play, as {@link ViewerMovement} tells them apart. */
  int kind = ViewerMovement.ONWARD;

  /** Blocks played since the last jump, and since the last far one. */
  int age;

  int ageBin;
  int run;

  /** Its jumps back, and how many an average viewer of the title would have had. */
  float returns;

  float expectedReturns;

  /** The chance that its next step is a jump back, other than round its loop. */
  float returnRate;

  long lastMicros;
  long lastClock;

  /** The steps that it has taken since the clock last moved, as in one byte range. */
  int stepsAtOnce;

  /**
   * For each rendition, a bit for each of its latest requests, the last one lowest; and how many
   * requests it has made.
   */
  long[] used = {};

  int requests;

  /** The value of the block that it last had valued, and for how many more steps that stands. */
  float value;

  boolean fading;
  int stepsValued;

  /** How many of the marks of lateness it has passed since its last request. */
  int overdue;

  Viewer(Page page, long position) {
    title = page.title;
    this.page = page;
    this.position = position;
  }

  int spot() {
    return Page.spot(rendition, position);
  }
}

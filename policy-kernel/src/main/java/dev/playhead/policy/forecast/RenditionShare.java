package dev.playhead.policy.forecast;

/** One rendition of a title, and the share of the title's plays that go to it. */
final class RenditionShare {
  final Name name;
  float plays;
  float share = 1;

  /** What all titles' renditions of one name have in common. */
  static final class Name {
    final long key;
    int titles;

    /** Their usual share, and the plays that it rests on. */
    float share = 0.5f;

    float evidence = 1;

    Name(long key) {
      this.key = key;
    }
  }

  RenditionShare(Name name) {
    this.name = name;
  }
}

package dev.playhead.media;

import org.jspecify.annotations.Nullable;

/** Names the URLs that fit one layout. For one thread. */
public final class LayoutReader {
  private final UrlPattern pattern;
  private final UrlLayout.Naming naming;
  private final long perLap;
  private final boolean takesQueries;
  private final KnownNames known = new KnownNames();

  public LayoutReader(UrlLayout layout) {
    this(layout.pattern(), layout.naming(), layout.numbering().perLap());
  }

  /** {@code perLap} is how many segments a folder holds, where the pattern has a lap. */
  public LayoutReader(String pattern, UrlLayout.Naming naming, long perLap) {
    this.pattern = new UrlPattern(pattern);
    this.naming = naming;
    this.perLap = perLap;
    takesQueries = naming == UrlLayout.Naming.GIVEN || pattern.contains("\\?");
  }

  /**
   * Whether its pattern was written for URLs with their tokens, by a user or an earlier release.
   */
  public boolean expectsTokens() {
    return naming == UrlLayout.Naming.GIVEN || pattern.has(UrlPattern.Role.TOKEN);
  }

  /**
   * Null if the URL does not fit. The pattern is tried with the host and then without, and a user's
   * on the path alone before that.
   */
  public @Nullable MediaName name(Target target) {
    if (!takesQueries && !target.query().isEmpty()) {
      return null;
    }
    MediaName name = naming == UrlLayout.Naming.GIVEN ? pattern.name(target.path()) : null;
    name = name != null ? name : pattern.name(target.text());
    if (name == null && !target.host().isEmpty()) {
      name = pattern.name(target.text().substring(target.host().length()));
    }
    if (name == null) {
      return null;
    }
    if (naming != UrlLayout.Naming.KNOWN) {
      return name.lap() == 0 || name.segment() == MediaName.WHOLE_FILE
          ? name
          : name.numbered(name.lap() * perLap + name.segment(), name.token());
    }
    MediaName usual = known.of(target.path());
    return usual.with(name.token().isEmpty() ? usual.token() : name.token(), name.detail());
  }
}

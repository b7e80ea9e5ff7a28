package dev.playhead.media;

import org.jspecify.annotations.Nullable;

/** Names the URLs that fit one layout. For one thread. */
public final class LayoutReader {
  private final UrlPattern pattern;
  private final UrlLayout.Naming naming;
  private final KnownNames known = new KnownNames();

  public LayoutReader(String pattern, UrlLayout.Naming naming) {
    this.pattern = new UrlPattern(pattern);
    this.naming = naming;
  }

  /**
   * Whether its pattern was written for URLs with their tokens, by a user or an earlier release.
   */
  public boolean expectsTokens() {
    return naming == UrlLayout.Naming.GIVEN || pattern.has(UrlPattern.Role.TOKEN);
  }

  /** Null if the URL does not fit. A user's pattern is tried on the path alone first. */
  public @Nullable MediaName name(Target target) {
    MediaName name = naming == UrlLayout.Naming.GIVEN ? pattern.name(target.path()) : null;
    name = name != null ? name : pattern.name(target.text());
    if (name == null || naming != UrlLayout.Naming.KNOWN) {
      return name;
    }
    MediaName usual = known.of(target.path());
    return usual.with(name.token().isEmpty() ? usual.token() : name.token(), name.detail());
  }
}

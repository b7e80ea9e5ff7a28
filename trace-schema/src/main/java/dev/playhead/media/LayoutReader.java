package dev.playhead.media;

import dev.playhead.trace.HttpRequest;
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

  /** Null if the URL does not fit. A user's pattern is tried on the path alone first. */
  public @Nullable MediaName name(Target target, HttpRequest request) {
    MediaName name = naming == UrlLayout.Naming.GIVEN ? pattern.name(target.path()) : null;
    name = name != null ? name : pattern.name(target.text());
    if (name == null || naming != UrlLayout.Naming.KNOWN) {
      return name;
    }
    MediaName usual = known.of(target.path(), request.durationSeconds() > 0);
    return usual == null
        ? name
        : usual.with(name.token().isEmpty() ? usual.token() : name.token(), name.detail());
  }
}

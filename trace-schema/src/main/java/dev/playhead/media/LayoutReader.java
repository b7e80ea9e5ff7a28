package dev.playhead.media;

import dev.playhead.trace.HttpRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names the URLs that fit one layout. For one thread. */
public final class LayoutReader {
  private static final int MOST_REMEMBERED = 100_000;

  private final UrlPattern pattern;
  private final UrlLayout.Naming naming;
  private final KnownNames known = new KnownNames();

  /** The pattern adds nothing to the known names, so it is tried once for each rendition. */
  private final boolean plainlyKnown;

  private final Map<List<String>, Boolean> fits = new HashMap<>();

  public LayoutReader(String pattern, UrlLayout.Naming naming) {
    this.pattern = new UrlPattern(pattern);
    this.naming = naming;
    plainlyKnown =
        naming == UrlLayout.Naming.KNOWN
            && !this.pattern.has(UrlPattern.Role.TOKEN)
            && !this.pattern.has(UrlPattern.Role.DETAIL);
  }

  /** Null if the URL does not fit. A user's pattern is tried on the path alone first. */
  public @Nullable MediaName name(Target target, HttpRequest request) {
    MediaName plain =
        plainlyKnown && target.query().isEmpty()
            ? known.of(target.path(), request.durationSeconds() > 0)
            : null;
    if (plain != null) {
      if (fits.size() > MOST_REMEMBERED) {
        fits.clear();
      }
      return fits.computeIfAbsent(
              List.of(plain.video(), plain.rendition()),
              unused -> pattern.name(target.text()) != null)
          ? plain
          : null;
    }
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

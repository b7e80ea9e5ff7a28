package dev.playhead.media;

import dev.playhead.media.manifest.ListedSegment;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns requests into events, by the user's pattern, the manifests, the first layout that fits, or
 * else by the habits of known packagers. For one thread.
 */
public final class RequestNamer {
  /** The layout of a request that fits none. */
  public static final int NO_LAYOUT = -1;

  /** That of a request which a manifest lists. */
  public static final int LISTED = -2;

  private final List<UrlLayout> layouts;
  private final List<LayoutReader> readers;
  private final KnownNames known = new KnownNames();
  private final Manifests manifests;
  private final CacheKey key;
  private final RequestKeys keys;
  private final SharedNames names;
  private final UnaryOperator<String> conceal;

  /** {@code name} is null for a request that only a manifest names. */
  public record Named(Event event, int layout, Target target, @Nullable MediaName name) {
    public boolean hadTokens() {
      return !target.tokens().isEmpty() || (name != null && !name.token().isEmpty());
    }
  }

  /** {@code conceal} replaces a token that serves as a session's id. */
  public RequestNamer(
      List<UrlLayout> layouts,
      SharedNames names,
      Manifests manifests,
      String cacheKey,
      KeyProof proof,
      UnaryOperator<String> conceal) {
    this.layouts = layouts;
    this.names = names;
    this.manifests = manifests;
    readers =
        layouts.stream()
            .map(layout -> new LayoutReader(layout.pattern(), layout.naming()))
            .toList();
    key = new CacheKey(cacheKey);
    keys = new RequestKeys(proof);
    this.conceal = conceal;
  }

  /** Null if it is not for media. It throws a {@link BadLine} for absurd values. */
  public @Nullable Named name(HttpRequest request) {
    Target target = Target.of(request);
    int place = NO_LAYOUT;
    MediaName name = null;
    for (int i = 0; i < readers.size() && name == null; i++) {
      name = readers.get(i).name(target, request);
      place = name == null ? NO_LAYOUT : i;
    }
    if (name == null) {
      name = known.of(target.path(), request.durationSeconds() > 0);
      name = name == null ? null : name.with(name.token(), target.query());
    }
    boolean given = place != NO_LAYOUT && layouts.get(place).naming() == UrlLayout.Naming.GIVEN;
    ListedSegment listed = given ? null : manifests.find(target.path(), request.rangeStart());
    if (listed != null) {
      return listed.init() ? null : listed(request, target, listed, name, place);
    }
    return name == null ? null : named(request, target, name, place);
  }

  /**
   * A manifest knows only the end of a path. What the log shows of the rest still keeps objects
   * apart.
   */
  private Named listed(
      HttpRequest request,
      Target target,
      ListedSegment listed,
      @Nullable MediaName name,
      int place) {
    String token = target.tokens() + (name == null ? "" : name.token());
    long variant =
        Digests.mix(
            name == null ? 0 : Digests.of(name.video() + name.detail()),
            key.variant(request, name == null ? MediaName.WHOLE_FILE : name.segment()));
    EventBuilder event =
        event(
                request,
                listed.video(),
                place != NO_LAYOUT && layouts.get(place).viewers().tokenPerSession() ? token : "")
            .rendition(listed.rendition(), listed.audio())
            .segment(listed.index(), 0)
            .numbering(1, false)
            .variant(variant)
            .bytes(request.size())
            .duration(listed.durationSeconds())
            .length(listed.videoSeconds())
            .bitrate(listed.bitrate());
    Long rangeStart = request.rangeStart();
    if (rangeStart != null && name != null && name.segment() != MediaName.WHOLE_FILE) {
      event.rangeStart(rangeStart);
    }
    keys.add(event, request, name, false);
    return new Named(
        event.toEvent(request.format(), request.input(), request.line(), UnaryOperator.identity()),
        LISTED,
        target,
        name);
  }

  /** {@code sessionToken} is empty unless it names a session. */
  private EventBuilder event(HttpRequest request, String video, String sessionToken) {
    return EventBuilder.of(request, names.viewer(request), video)
        .session(
            request.session() != null || sessionToken.isEmpty() || request.viewer().isEmpty()
                ? request.session()
                : conceal.apply(request.viewer() + " " + sessionToken));
  }

  private Named named(HttpRequest request, Target target, MediaName name, int place) {
    UrlLayout layout = place == NO_LAYOUT ? null : layouts.get(place);
    String token = target.tokens().isEmpty() ? name.token() : target.tokens() + name.token();
    boolean perSession =
        layout == null ? !name.token().isEmpty() : layout.viewers().tokenPerSession();
    Long rangeStart = name.rangeStart() != null ? name.rangeStart() : request.rangeStart();
    long detail = name.detail().isEmpty() ? 0 : Digests.of(name.detail());
    long keyed = key.variant(request, name.segment());
    EventBuilder event =
        event(request, name.video(), perSession ? token : "")
            .rendition(name.rendition(), isAudio(request, name, layout))
            .duration(
                request.durationSeconds() > 0 || layout == null || layout.numbering().seconds() == 0
                    ? request.durationSeconds()
                    : layout.numbering().seconds())
            .bitrate(request.bitrate())
            .variant(keyed == 0 ? detail : Digests.mix(keyed, detail));
    if (layout != null && layout.numbering().step() > 0) {
      event.numbering(layout.numbering().step(), layout.numbering().live());
    }
    if (name.segment() != MediaName.WHOLE_FILE) {
      int first =
          layout == null || layout.naming() != UrlLayout.Naming.LEARNED
              ? name.first()
              : layout.numbering().first();
      event.segment(name.segment(), first).bytes(request.size());
      if (rangeStart != null) {
        event.rangeStart(rangeStart);
      }
    } else if (layout != null && layout.numbering().pieces() && rangeStart == null) {
      event.segment(detail >>> 2, 0).numbering(0, false).variant(keyed).bytes(request.size());
    } else {
      // Of a range only what was sent was read.
      boolean part = rangeStart != null || request.status() == 206;
      event.bytes(
          part && request.sent() > 0 ? Math.min(request.sent(), request.size()) : request.size());
      if (rangeStart != null) {
        event.rangeStart(rangeStart);
      }
    }
    keys.add(event, request, name, layout != null && layout.naming() == UrlLayout.Naming.GIVEN);
    return new Named(
        event.toEvent(request.format(), request.input(), request.line(), UnaryOperator.identity()),
        place,
        target,
        name);
  }

  /** Null where the title's sizes have to tell. */
  private static @Nullable Boolean isAudio(
      HttpRequest request, MediaName name, @Nullable UrlLayout layout) {
    if (request.audio()
        || name.audio()
        || (layout != null && layout.viewers().audio().contains(name.rendition()))) {
      return true;
    }
    return (layout != null && layout.viewers().audioBySize()) ? null : false;
  }
}

package dev.playhead.ingest;

import dev.playhead.log.LineFilter;
import dev.playhead.log.ReadOptions;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.LearnedUrls;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns requests into events by what was learned, and counts what that came to. For one thread. */
final class RequestEvents {
  final UrlCounts counts;
  private final RequestNamer namer;
  private final LineFilter filter;

  RequestEvents(
      LearnedUrls urls, Manifests manifests, ReadOptions reading, UnaryOperator<String> conceal) {
    counts = new UrlCounts(urls.layouts().size());
    namer = namer(urls, manifests, conceal);
    filter = new LineFilter(reading, assumption -> {});
  }

  static RequestNamer namer(LearnedUrls urls, Manifests manifests, UnaryOperator<String> conceal) {
    return new RequestNamer(
        urls.layouts(), urls.sharedNames(), manifests, urls.cacheKey(), urls.proof(), conceal);
  }

  /** Passes the request's event on and returns null, or else returns why it has none. */
  @Nullable LineOutcome name(HttpRequest request, Consumer<Event> events) {
    try {
      RequestNamer.Named named = namer.name(request);
      if (named == null || !filter.admitsVideo(named.event().video())) {
        return named == null ? Skip.NOT_MEDIA : Skip.FILTERED;
      }
      counts.add(request, named);
      events.accept(named.event());
      return null;
    } catch (BadLine bad) {
      return bad;
    }
  }
}

package dev.playhead.ingest;

import dev.playhead.log.LineFilter;
import dev.playhead.log.ReadOptions;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.audit.TrailWriter;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.objects.KeyAudit;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.EventSink;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.LearnedUrls;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns requests into events by what was learned, and counts what that came to. For one thread. */
final class RequestEvents {
  final UrlCounts counts;
  final TrailWriter trails;
  final Set<String> assumptions = new LinkedHashSet<>();
  private final RequestNamer namer;
  private final LineFilter filter;
  private final Consumer<RequestNamer.Named> observer;
  private final long[] numbers = new long[Recurrence.NUMBERS];

  /**
   * The latest request that was named in full, and what takes those that differ from it only in
   * numbers.
   */
  private RequestNamer.@Nullable Named last;

  private Consumer<long[]> recurrences = unused -> {};

  /** {@code observer} hears of each request that is named in full. */
  RequestEvents(
      LearnedUrls urls,
      KeyAudit.Verdict verdict,
      Manifests manifests,
      ReadOptions reading,
      UnaryOperator<String> conceal,
      TrailWriter trails,
      Consumer<RequestNamer.Named> observer) {
    this.trails = trails;
    this.observer = observer;
    counts = new UrlCounts(urls.layouts().size());
    namer =
        new RequestNamer(
            urls.layouts(), urls.sharedNames(), manifests, urls.cacheKey(), verdict, conceal);
    filter = new LineFilter(reading, assumptions::add);
  }

  /**
   * Passes the request's facts on, unless it is filtered out or absurd. Returns why it is no event,
   * or else null.
   */
  @Nullable LineOutcome name(HttpRequest request, EventSink events) {
    if (last != null && namer.recurs(last, request, numbers)) {
      counts.addRecurrence(request, last, numbers[Recurrence.URL_KEY]);
      trails.add(numbers);
      recurrences.accept(numbers);
      return null;
    }
    last = null;
    RequestNamer.Named named;
    try {
      named = namer.name(request);
    } catch (BadLine bad) {
      return request.form().purpose().mayBeMedia() ? bad : request.form().purpose().skip();
    }
    boolean admitted = filter.admitsNamed(named.event());
    if (admitted) {
      counts.add(request, named);
      observer.accept(named);
      if (!named.event().isOther()) {
        trails.begin(named);
        Recurrence.numbers(named.event(), numbers);
        trails.add(numbers);
      }
      recurrences = events.add(named.event());
      last = named;
    }
    return named.event().isOther()
        ? request.form().purpose().skip()
        : admitted ? null : Skip.FILTERED;
  }
}

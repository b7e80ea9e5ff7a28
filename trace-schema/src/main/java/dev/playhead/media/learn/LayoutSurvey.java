package dev.playhead.media.learn;

import dev.playhead.media.LayoutReader;
import dev.playhead.media.MediaName;
import dev.playhead.media.UrlLayout;
import dev.playhead.media.UrlPattern;
import dev.playhead.objects.Urls;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Measures how players use the URLs of a layout, once those have names. */
final class LayoutSurvey {
  private final List<Named> named = new ArrayList<>();
  private final Runs<Named> runs;
  private final boolean ranges;

  private record Named(Sampled sampled, MediaName name) {
    String token() {
      return sampled.target().tokens() + name.token();
    }

    long rangeStart() {
      return name.rangeStart() != null
          ? name.rangeStart()
          : Objects.requireNonNullElse(sampled.request().rangeStart(), -1L);
    }
  }

  private LayoutSurvey(List<Sampled> requests, LayoutReader reader) {
    for (Sampled request : requests) {
      MediaName name = request.followed() ? name(reader, request) : null;
      if (name != null) {
        named.add(new Named(request, name));
      }
    }
    ranges =
        10
                * named.stream()
                    .filter(request -> request.name().segment() != MediaName.WHOLE_FILE)
                    .count()
            <= named.size();
    long firstPart =
        named.stream()
            .mapToLong(request -> request.name().part())
            .filter(part -> part >= 0)
            .min()
            .orElse(0);
    runs =
        new Runs<>(
            named.stream()
                .filter(request -> request.name().part() <= firstPart)
                .filter(
                    request ->
                        ranges
                            ? !Position.isIndex(
                                request.rangeStart(), request.sampled().request().size())
                            : request.name().segment() >= 0)
                .map(
                    request ->
                        new Runs.Step<>(
                            request,
                            request.sampled().client(),
                            request.name().video() + "\n" + request.name().rendition(),
                            request.sampled().seconds(),
                            ranges ? request.rangeStart() : request.name().segment(),
                            request.sampled().request().size()))
                .toList(),
            ranges);
  }

  /** Null also for a URL that ingest will reject. */
  static @Nullable MediaName name(LayoutReader reader, Sampled request) {
    try {
      return reader.name(reader.expectsTokens() ? request.withStandIns() : request.target());
    } catch (BadLine e) {
      return null;
    }
  }

  /** With {@code timed} false, the user has stated the length of segments. */
  static UrlLayout of(
      List<Sampled> requests,
      String pattern,
      UrlLayout.Naming naming,
      boolean unordered,
      boolean timed) {
    long perLap =
        new UrlPattern(pattern).has(UrlPattern.Role.LAP)
            ? perLap(requests, new LayoutReader(pattern, naming, 0))
            : 0;
    LayoutSurvey survey = new LayoutSurvey(requests, new LayoutReader(pattern, naming, perLap));
    String example = requests.get(0).target().text();
    // A user's pattern may pass over a token without naming it.
    return new UrlLayout(
        pattern,
        naming,
        survey.numbering(unordered, timed, perLap),
        survey.viewers(),
        naming == UrlLayout.Naming.GIVEN
            ? "the pattern"
            : new UrlPattern(pattern).concealed(example).replace(Urls.QUESTION_MARK, '?'),
        survey.runs.explained(),
        survey.named.size() >= Roles.FEW
            && (survey.ranges || survey.runs.explained() >= Position.LEAST_EXPLAINED));
  }

  /** From the lowest number in any folder to the highest. */
  private static long perLap(List<Sampled> requests, LayoutReader reader) {
    LongSummaryStatistics numbers =
        requests.stream()
            .flatMap(request -> Stream.ofNullable(name(reader, request)))
            .mapToLong(MediaName::segment)
            .filter(number -> number >= 0)
            .summaryStatistics();
    return numbers.getCount() == 0
        ? 0
        : Math.min(Integer.MAX_VALUE / 4, numbers.getMax() - Math.min(1, numbers.getMin()) + 1);
  }

  private UrlLayout.Numbering numbering(boolean unordered, boolean timed, long perLap) {
    boolean inRuns = runs.explained() >= Position.LEAST_EXPLAINED;
    double seconds = inRuns ? Pace.segmentSeconds(runs, ranges) : 0;
    // Ranges of one size are a download's or a cache's slices, and say nothing of time.
    boolean segments =
        !ranges
            || (seconds > 0
                && seconds <= 30
                && 4
                        * named.stream()
                            .map(request -> request.sampled().request().size())
                            .distinct()
                            .count()
                    > named.stream()
                        .map(
                            request ->
                                request.name().video()
                                    + request.name().rendition()
                                    + request.rangeStart())
                        .distinct()
                        .count());
    if (!segments) {
      return new UrlLayout.Numbering(0, 0, 0, false, unordered, 0);
    }
    long lowest = runs.all.stream().mapToLong(run -> run.get(0).position()).min().orElse(0);
    // Two numbers far apart are ticks even in a log too small to show runs.
    long step = inRuns ? runs.step : runs.step >= Rules.LEAST_TICKS ? runs.step : 1;
    return new UrlLayout.Numbering(
        step,
        step == 1 && lowest == 1 ? 1 : 0,
        timed ? seconds : 0,
        inRuns && !ranges && isLive(seconds > 0 ? seconds : 6),
        !ranges,
        perLap);
  }

  /**
   * Viewers of a live stream who come at different times are at the same place. Where they are too
   * few to tell, all join midway, or numbers come again with new sizes.
   */
  private boolean isLive(double seconds) {
    Map<String, List<Runs.Step<Named>>> arrivals = new LinkedHashMap<>();
    runs.byClient()
        .forEach(
            ofRun ->
                ofRun.forEach(
                    run ->
                        arrivals.putIfAbsent(
                            run.get(0).client() + run.get(0).request().name().video(), run)));
    Map<String, List<Runs.Step<Named>>> titles =
        runs.all.stream()
            .flatMap(List::stream)
            .filter(step -> !step.request().name().audio())
            .collect(Collectors.groupingBy(step -> step.request().name().video()));
    long[] near = new long[2];
    for (List<Runs.Step<Named>> run : arrivals.values()) {
      Runs.Step<Named> start = run.get(0);
      titles.getOrDefault(start.request().name().video(), List.of()).stream()
          .filter(
              other ->
                  !other.client().equals(start.client())
                      && Math.abs(other.seconds() - start.seconds()) <= seconds
                      && other.position() * seconds > 120.0 * runs.step)
          .findFirst()
          .ifPresent(
              other ->
                  near[
                      Math.abs(other.position() - start.position()) * seconds <= 60.0 * runs.step
                          ? 1
                          : 0]++);
    }
    long midway =
        arrivals.values().stream()
            .filter(run -> run.get(0).position() * seconds > 120.0 * runs.step)
            .count();
    return near[0] + near[1] >= 3
        ? near[1] >= 3 * near[0]
        : midway > 0.8 * arrivals.size() || reusesNumbers();
  }

  private boolean reusesNumbers() {
    Map<String, Long> sizes = new HashMap<>();
    long changed = 0;
    for (List<Runs.Step<Named>> run : runs.all) {
      // A single other size may be an aborted transfer.
      long inRun =
          run.stream()
              .filter(
                  step ->
                      step.size() > 0
                          && Math.abs(
                                  sizes.computeIfAbsent(
                                          step.stream() + step.position(), unused -> step.size())
                                      - step.size())
                              > Sizes.HEADER_BYTES)
              .count();
      changed += inRun >= 3 && 2 * inRun > run.size() ? 1 : 0;
    }
    return changed > 0;
  }

  private UrlLayout.Viewers viewers() {
    Switches<Named> switches =
        new Switches<>(
            runs,
            ranges,
            (a, b) ->
                a.name().video().equals(b.name().video())
                        && !a.name().rendition().equals(b.name().rendition())
                    ? 1
                    : 0);
    Map<String, Long> smaller =
        switches.companions.stream()
            .collect(
                Collectors.groupingBy(
                    pair -> pair.first().name().rendition(), TreeMap::new, Collectors.counting()));
    Map<String, Long> larger =
        switches.companions.stream()
            .collect(
                Collectors.groupingBy(
                    pair -> pair.second().name().rendition(), Collectors.counting()));
    List<String> audio =
        smaller.keySet().stream()
            .filter(name -> smaller.getOrDefault(name, 0L) > 4 * larger.getOrDefault(name, 0L))
            .toList();
    // Audio goes on through all of the picture's changes, so it has about half of the requests.
    audio =
        named.stream()
                    .filter(
                        request ->
                            smaller.containsKey(request.name().rendition())
                                && !larger.containsKey(request.name().rendition()))
                    .count()
                > 0.25 * named.size()
            ? audio
            : List.of();
    long titles =
        switches.companions.stream().map(pair -> pair.first().name().video()).distinct().count();
    boolean ownNames =
        titles > 1
            && audio.size() >= titles
            && switches.companions.stream()
                    .map(pair -> pair.first().name().video() + pair.first().name().rendition())
                    .distinct()
                    .count()
                == smaller.size();
    boolean tokenPerSession = isTokenPerSession();
    return new UrlLayout.Viewers(
        ownNames ? List.of() : audio,
        ownNames,
        tokenPerSession,
        !tokenPerSession && isCrowded(),
        tokenPerSession && isRoaming());
  }

  /** Whether sessions stay at an address so briefly that its requests show few runs. */
  private boolean isRoaming() {
    Map<String, String> addresses = new HashMap<>();
    long changes = 0;
    for (Named request : named) {
      String address = request.sampled().request().client();
      changes +=
          address.equals(
                  Objects.requireNonNullElse(
                      addresses.put(request.sampled().client(), address), address))
              ? 0
              : 1;
    }
    return 6 * changes > named.size();
  }

  /**
   * A token names a session if it lasts through runs and changes of rendition, and hardly any is
   * shared.
   */
  private boolean isTokenPerSession() {
    List<Named> signed = named.stream().filter(request -> !request.token().isEmpty()).toList();
    long tokens = signed.stream().map(Named::token).distinct().count();
    Set<List<String>> uses =
        signed.stream()
            .map(request -> List.of(request.sampled().client(), request.token()))
            .collect(Collectors.toSet());
    long changes =
        runs.all.stream()
            .filter(run -> run.stream().map(step -> step.request().token()).distinct().count() > 1)
            .count();
    Map<String, Set<String>> renditions =
        signed.stream()
            .collect(
                Collectors.groupingBy(
                    Named::token,
                    Collectors.mapping(request -> request.name().rendition(), Collectors.toSet())));
    long viewings =
        signed.stream()
            .map(request -> request.sampled().client() + request.name().video())
            .distinct()
            .count();
    boolean perRendition =
        renditions.values().stream().allMatch(ofSession -> ofSession.size() == 1)
            && signed.stream()
                    .map(
                        request ->
                            request.sampled().client()
                                + request.name().video()
                                + request.name().rendition())
                    .distinct()
                    .count()
                > viewings;
    // Behind one address the runs of different viewers cross, but each token still has many
    // requests.
    boolean lasting =
        isCrowded() ? signed.size() >= 10 * tokens : changes <= 0.05 * runs.all.size();
    return tokens > 1
        && uses.size() <= 1.1 * tokens
        && lasting
        && !perRendition
        && 5 * handovers() < tokens;
  }

  /**
   * How often a client's token changes while its position goes on, as if each rendition were
   * signed.
   */
  private long handovers() {
    Map<String, Named> latest = new HashMap<>();
    long handovers = 0;
    for (Named request : ranges || isCrowded() ? List.<Named>of() : named) {
      Named before = latest.put(request.sampled().client(), request);
      long rise = before == null ? 0 : request.name().segment() - before.name().segment();
      handovers +=
          before != null
                  && rise > 0
                  && rise < 2 * runs.step
                  && request.sampled().seconds() - before.sampled().seconds() <= 15
                  && !request.token().equals(before.token())
                  && !request.name().video().equals(before.name().video())
              ? 1
              : 0;
    }
    return handovers;
  }

  /** Whether many runs start while four or more others of their client go on. */
  private boolean isCrowded() {
    long crowded =
        runs.byClient().stream()
            .mapToLong(
                ofRun ->
                    ofRun.stream()
                        .filter(
                            run ->
                                ofRun.stream()
                                        .filter(
                                            other ->
                                                other.get(0).seconds() < run.get(0).seconds()
                                                    && Runs.last(other).seconds()
                                                        > run.get(0).seconds())
                                        .limit(4)
                                        .count()
                                    == 4)
                        .count())
            .sum();
    return crowded > 0.2 * runs.all.size();
  }
}

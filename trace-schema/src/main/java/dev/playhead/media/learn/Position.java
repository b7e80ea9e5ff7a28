package dev.playhead.media.learn;

import dev.playhead.media.UrlPattern;
import dev.playhead.trace.Digits;
import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of a request that rises as a player goes on.
 *
 * @param places its pieces; none for a logged range
 * @param fleeting other pieces that change with nearly every request, such as signatures
 */
record Position(
    UrlPattern.Role role,
    List<Integer> places,
    List<Integer> fleeting,
    Runs<Template.Row> runs,
    ToLongFunction<Template.Row> value) {
  /** The least share of the requests that must lie in runs. */
  static final double LEAST_EXPLAINED = 0.4;

  private record Candidate(
      UrlPattern.Role role, List<Integer> places, ToLongFunction<Template.Row> value) {}

  static Optional<Position> find(Template template) {
    List<Candidate> candidates = candidates(template);
    List<Integer> fleeting = fleeting(template);
    return best(template, candidates, List.of())
        .or(() -> fleeting.isEmpty() ? Optional.empty() : best(template, candidates, fleeting));
  }

  /** The pieces of which a client has many values. */
  static List<Integer> fleeting(Template template) {
    List<Template.Row> rows = template.followed();
    long clients = rows.stream().map(Template.Row::client).distinct().count();
    return template.varying.stream()
        .filter(
            place ->
                rows.stream().map(row -> row.client() + row.values().get(place)).distinct().count()
                        - clients
                    >= Math.max(2, 0.3 * (rows.size() - clients)))
        .toList();
  }

  boolean isRange() {
    return role == UrlPattern.Role.RANGE;
  }

  private static Optional<Position> best(
      Template template, List<Candidate> candidates, List<Integer> fleeting) {
    Position best = null;
    for (Candidate candidate : candidates) {
      List<Integer> others =
          fleeting.stream().filter(place -> !candidate.places().contains(place)).toList();
      List<Integer> steady =
          template.varying.stream()
              .filter(place -> !candidate.places().contains(place) && !others.contains(place))
              .toList();
      boolean ranges = candidate.role() == UrlPattern.Role.RANGE;
      Runs<Template.Row> runs =
          new Runs<>(
              template.followed().stream()
                  .filter(
                      row -> !ranges || !isIndex(candidate.value().applyAsLong(row), row.size()))
                  .map(
                      row ->
                          new Runs.Step<>(
                              row,
                              row.client(),
                              row.key(steady),
                              row.sampled().seconds(),
                              candidate.value().applyAsLong(row),
                              row.size()))
                  .toList(),
              ranges);
      // Candidates come in order of preference, so a later one has to be clearly better.
      if (runs.explained() >= (best == null ? LEAST_EXPLAINED : best.runs.explained() + 0.1)
          && Pace.isThatOfSegments(runs)
          && (ranges || runs.step == 1 || isRegular(runs))) {
        best = new Position(candidate.role(), candidate.places(), others, runs, candidate.value());
      }
    }
    return Optional.ofNullable(best);
  }

  static boolean isIndex(long start, long size) {
    return start < 0 || Sizes.isIndex(start, size);
  }

  /** Random numbers also form short runs, but few of them rise from one request to the next. */
  private static boolean isRegular(Runs<Template.Row> runs) {
    Map<String, Runs.Step<Template.Row>> latest = new HashMap<>();
    long[] counts = new long[2];
    runs.all.stream()
        .flatMap(List::stream)
        .sorted(
            Comparator.<Runs.Step<Template.Row>>comparingDouble(Runs.Step::seconds)
                .thenComparing(own -> own.request().sampled().request().line()))
        .forEach(
            own -> {
              Runs.Step<Template.Row> before = latest.put(own.client() + own.stream(), own);
              if (before != null && before.position() != own.position()) {
                counts[own.position() > before.position() ? 1 : 0]++;
              }
            });
    return counts[1] >= 2 * counts[0];
  }

  private static List<Candidate> candidates(Template template) {
    List<Candidate> candidates = new ArrayList<>();
    List<Integer> numbers =
        IntStream.range(0, template.pieces.size())
            .filter(place -> template.pieces.get(place).kind() == Piece.Kind.DIGITS)
            .boxed()
            .toList();
    for (int from = 0; from < numbers.size(); from++) {
      if (from + 1 < numbers.size() && template.varying.contains(numbers.get(from))) {
        int start = numbers.get(from);
        int end = numbers.get(from + 1);
        if (2
                * template.rows.stream()
                    .filter(row -> number(row, end) - number(row, start) + 1 == row.size())
                    .count()
            > template.rows.size()) {
          candidates.add(
              new Candidate(UrlPattern.Role.RANGE, List.of(start, end), row -> number(row, start)));
        }
      }
      for (int to = Math.min(numbers.size(), from + 7); to > from; to--) {
        List<Integer> span =
            IntStream.rangeClosed(numbers.get(from), numbers.get(to - 1)).boxed().toList();
        if (template.rows.stream().allMatch(row -> UrlPattern.millis(row.key(span)) >= 0)) {
          candidates.add(
              new Candidate(UrlPattern.Role.DATE, span, row -> UrlPattern.millis(row.key(span))));
        }
      }
    }
    Stream.concat(
            numbers.stream()
                .filter(place -> !template.isQuery(place))
                .sorted(Comparator.reverseOrder()),
            numbers.stream().filter(template::isQuery))
        .filter(
            place ->
                template.distinct(place) >= 3
                    && template.rows.stream().allMatch(row -> number(row, place) >= 0))
        .forEach(
            place ->
                candidates.add(
                    new Candidate(
                        UrlPattern.Role.SEGMENT, List.of(place), row -> number(row, place))));
    if (template.rows.stream().anyMatch(row -> row.sampled().request().rangeStart() != null)) {
      candidates.add(
          new Candidate(
              UrlPattern.Role.RANGE,
              List.of(),
              row -> Objects.requireNonNullElse(row.sampled().request().rangeStart(), -1L)));
    }
    return candidates;
  }

  private static long number(Template.Row row, int place) {
    return Digits.value(row.values().get(place), 0, row.values().get(place).length());
  }
}

package dev.playhead.media.learn;

import dev.playhead.media.UrlPattern;
import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a request that rises as a player goes on.
 *
 * @param places its pieces; none for a logged range
 * @param fleeting other pieces that change with nearly every request, such as signatures
 * @param counter where two numbers count together
 */
record Position(
    UrlPattern.Role role,
    List<Integer> places,
    List<Integer> fleeting,
    Runs<Template.Row> runs,
    @Nullable Counter counter) {
  /** The least share of the requests that must lie in runs. */
  static final double LEAST_EXPLAINED = 0.4;

  private static final int MOST_OF_A_CLIP = 6;

  private record Candidate(
      UrlPattern.Role role,
      List<Integer> places,
      ToLongFunction<Template.Row> value,
      @Nullable Counter counter) {
    Candidate(UrlPattern.Role role, List<Integer> places, ToLongFunction<Template.Row> value) {
      this(role, places, value, null);
    }

    boolean counts(Template.Row row) {
      return role == UrlPattern.Role.RANGE
          ? !isIndex(value.applyAsLong(row), row.size())
          : counter == null || counter.beginsSegment(row);
    }
  }

  static Optional<Position> find(Template template) {
    List<Candidate> candidates = candidates(template);
    List<Integer> fleeting = fleeting(template);
    return best(template, candidates, List.of())
        .or(() -> fleeting.isEmpty() ? Optional.empty() : best(template, candidates, fleeting))
        .or(() -> ofClips(template));
  }

  /** Advertisements may be too short for runs, but each is fetched from its first segment on. */
  private static Optional<Position> ofClips(Template template) {
    List<Integer> numbers =
        template.varying.stream()
            .filter(place -> template.slot(place) == template.depth && template.isNumber(place))
            .toList();
    List<Template.Row> rows = template.followed();
    for (int place : numbers) {
      long[] values =
          rows.stream().mapToLong(row -> row.number(place)).distinct().sorted().toArray();
      Map<String, Template.Row> latest = new HashMap<>();
      int rises = 0;
      for (Template.Row row : rows) {
        int rank = Arrays.binarySearch(values, row.number(place));
        latest.put(row.client() + " " + rank, row);
        Template.Row before = latest.get(row.client() + " " + (rank - 1));
        rises += before != null && row.secondsSince(before) <= 30 ? 1 : 0;
      }
      if (rises >= Math.max(10, 0.4 * rows.size())
          && values[0] <= 1
          && values.length <= MOST_OF_A_CLIP
          && Runs.median(rows.stream().mapToDouble(Template.Row::size)) < Roles.FILE_BYTES) {
        Candidate candidate =
            new Candidate(UrlPattern.Role.SEGMENT, List.of(place), row -> row.number(place));
        return Optional.of(
            new Position(
                candidate.role(),
                candidate.places(),
                List.of(),
                runs(template, candidate, List.of()),
                null));
      }
    }
    return Optional.empty();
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

  /** The share of the requests that it accounts for. Clips have no runs to show that. */
  double explained() {
    return runs.explained() < LEAST_EXPLAINED ? 1 : runs.explained();
  }

  /** The role of one of its places. */
  UrlPattern.Role role(int place) {
    if (counter == null || place == (counter.isOfParts() ? counter.outer() : counter.inner())) {
      return role;
    }
    return counter.isOfParts() ? UrlPattern.Role.SUBSEGMENT : UrlPattern.Role.LAP;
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
      Runs<Template.Row> runs = runs(template, candidate, others);
      boolean ranges = candidate.role() == UrlPattern.Role.RANGE;
      // Candidates come in order of preference, so a later one has to be clearly better.
      if (runs.explained() >= (best == null ? LEAST_EXPLAINED : best.runs.explained() + 0.1)
          && Pace.isThatOfSegments(runs)
          && (ranges || runs.step == 1 || isRegular(runs))) {
        best =
            new Position(candidate.role(), candidate.places(), others, runs, candidate.counter());
        if (candidate.counter() != null) {
          // Its inner number has runs too, and more of them.
          break;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** The runs in which all stays the same but the candidate and the {@code fleeting} pieces. */
  private static Runs<Template.Row> runs(
      Template template, Candidate candidate, List<Integer> fleeting) {
    List<Integer> steady =
        template.varying.stream()
            .filter(place -> !candidate.places().contains(place) && !fleeting.contains(place))
            .toList();
    return new Runs<>(
        template.followed().stream()
            .filter(candidate::counts)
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
        candidate.role() == UrlPattern.Role.RANGE);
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
                .thenComparing(visit -> visit.request().sampled().request().line()))
        .forEach(
            visit -> {
              Runs.Step<Template.Row> before = latest.put(visit.client() + visit.stream(), visit);
              if (before != null && before.position() != visit.position()) {
                counts[visit.position() > before.position() ? 1 : 0]++;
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
                    .filter(row -> row.number(end) - row.number(start) + 1 == row.size())
                    .count()
            > template.rows.size()) {
          candidates.add(
              new Candidate(UrlPattern.Role.RANGE, List.of(start, end), row -> row.number(start)));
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
    Counter.find(template)
        .ifPresent(
            counter ->
                candidates.add(
                    new Candidate(
                        UrlPattern.Role.SEGMENT,
                        List.of(counter.outer(), counter.inner()),
                        counter::segment,
                        counter)));
    Stream.concat(
            numbers.stream()
                .filter(place -> !template.isQuery(place))
                .sorted(Comparator.reverseOrder()),
            numbers.stream().filter(template::isQuery))
        .filter(place -> template.distinct(place) >= 3 && template.isNumber(place))
        .forEach(
            place ->
                candidates.add(
                    new Candidate(
                        UrlPattern.Role.SEGMENT, List.of(place), row -> row.number(place))));
    if (template.rows.stream().anyMatch(row -> row.sampled().request().rangeStart() != null)) {
      candidates.add(
          new Candidate(
              UrlPattern.Role.RANGE,
              List.of(),
              row -> Objects.requireNonNullElse(row.sampled().request().rangeStart(), -1L)));
    }
    return candidates;
  }
}

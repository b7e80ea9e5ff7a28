package dev.playhead.log;

import dev.playhead.api.InputException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the time watched in a table of viewings. A column called {@code duration} is as often the
 * video's length.
 */
final class WatchedTime {
  /** An amount of time, and neither a date nor a flag. */
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?!\\d{10})(?!\\d\\d?\\.\\d\\d?\\.)\\d[\\d.,:' \u00a0\u202f]*(?:[eE][-+]?\\d+)?"
              + " ?\\p{L}*");

  private static final int LEAST_REPEATED_VIDEOS = 5;

  private WatchedTime() {}

  /**
   * Settles the places of the duration and, if it {@code mayNameLength}, of the length. Returns
   * what stays in doubt.
   */
  static Optional<String> choose(
      List<String> names,
      Map<LogField, List<Integer>> places,
      IntFunction<List<String>> values,
      boolean mayNameLength) {
    List<Integer> bound = places.get(LogField.DURATION);
    List<Integer> video = places.get(LogField.VIDEO);
    if (bound == null || video == null) {
      return Optional.empty();
    }
    List<Integer> named =
        IntStream.range(0, names.size())
            .boxed()
            .filter(place -> isNamedAsDuration(Mapping.normal(names.get(place))))
            .filter(
                place ->
                    bound.contains(place)
                        || places.values().stream().noneMatch(taken -> taken.contains(place)))
            .toList();
    Optional<Integer> vague =
        named.stream()
            .filter(place -> Mapping.normal(names.get(place)).startsWith("duration"))
            .findFirst();
    List<Integer> watching =
        named.stream()
            .filter(
                place ->
                    !Mapping.normal(names.get(place)).startsWith("duration")
                        && areAmounts(values.apply(place)))
            .toList();
    if (watching.size() > 1) {
      throw new InputException(
          watching.stream()
                  .map(place -> "'" + names.get(place) + "'")
                  .collect(Collectors.joining(" or "))
              + " may hold the time watched. Add "
              + watching.stream()
                  .map(place -> Mapping.flag(LogField.DURATION, names.get(place)))
                  .collect(Collectors.joining(" or "))
              + " and run it again.");
    }
    watching.stream()
        .findFirst()
        .or(() -> vague)
        .ifPresent(place -> places.put(LogField.DURATION, List.of(place)));
    if (vague.isEmpty()) {
      return Optional.empty();
    }
    Collection<List<String>> byVideo =
        byVideo(values.apply(video.get(0)), values.apply(vague.get()));
    boolean constant = byVideo.stream().allMatch(ofVideo -> Set.copyOf(ofVideo).size() == 1);
    if (!watching.isEmpty() && constant && mayNameLength) {
      places.putIfAbsent(LogField.LENGTH, List.of(vague.get()));
    }
    boolean likeLength =
        constant
            && byVideo.stream()
                    .filter(ofVideo -> ofVideo.size() > 1)
                    .map(ofVideo -> ofVideo.get(0))
                    .distinct()
                    .count()
                >= LEAST_REPEATED_VIDEOS;
    return watching.isEmpty() && likeLength
        ? Optional.of(
            "the column '"
                + names.get(vague.get())
                + "' is the time watched, though each video has one value, as its length would"
                + " (--map)")
        : Optional.empty();
  }

  private static boolean isNamedAsDuration(String normal) {
    return LogField.DURATION.names().contains(normal)
        || ColumnUnits.afterName(LogField.DURATION, normal).isPresent();
  }

  private static boolean areAmounts(List<String> cells) {
    List<String> present = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    // An empty column must not hand its place to the length.
    return present.isEmpty()
        || (2 * present.stream().filter(AMOUNT.asMatchPredicate()).count() > present.size()
            && !present.stream().allMatch(cell -> cell.matches("[01]")));
  }

  private static Collection<List<String>> byVideo(List<String> videos, List<String> cells) {
    return IntStream.range(0, videos.size())
        .boxed()
        .filter(row -> !cells.get(row).isEmpty())
        .collect(
            Collectors.groupingBy(videos::get, Collectors.mapping(cells::get, Collectors.toList())))
        .values();
  }
}

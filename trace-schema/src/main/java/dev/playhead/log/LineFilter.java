package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.objects.Urls;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Period;
import dev.playhead.trace.Skip;
import dev.playhead.trace.UserPattern;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link Selection}. A line stays if it fits one {@code --include} of each field that has
 * any, and no {@code --exclude}. Each field is tested at the step that knows it.
 */
public final class LineFilter {
  private final Period period;
  private final Map<Field, Predicate<String>> included;
  private final Map<Field, Predicate<String>> excluded;
  private final boolean idle;
  private final AssumptionSink assumptions;

  private enum Field {
    HOST,
    PATH,
    VIDEO,
    CLIENT,
    AGENT,
    SERVER;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public LineFilter(ReadOptions options, AssumptionSink assumptions) {
    Selection selection = options.selection();
    period =
        Period.parse(
            selection.from(),
            selection.until(),
            options.timezone().isEmpty() ? ZoneOffset.UTC : ZoneId.of(options.timezone()));
    included = rules("--include", selection.include());
    excluded = rules("--exclude", selection.exclude());
    idle = selection.equals(Selection.ALL);
    this.assumptions = assumptions;
  }

  /** Tests all but a request's client, agent, server and video. */
  LineOutcome apply(LineOutcome outcome) {
    if (idle || admits(outcome)) {
      return outcome;
    }
    return outcome instanceof HttpRequest request && !request.form().purpose().mayBeMedia()
        ? request.form().purpose().skip()
        : Skip.FILTERED;
  }

  boolean admitsClient(@Nullable String address, @Nullable String user, @Nullable String agent) {
    return idle || (admits(Field.CLIENT, address, user) && admits(Field.AGENT, agent));
  }

  /**
   * Tests what is known of a request only once it is named. A line without a video is of none that
   * is included.
   */
  public boolean admitsNamed(Event request) {
    return idle
        || (admits(Field.SERVER, request.server())
            && (request.isOther()
                ? !included.containsKey(Field.VIDEO)
                : admits(Field.VIDEO, request.video())));
  }

  private boolean admits(LineOutcome outcome) {
    if (outcome instanceof HttpRequest request) {
      return period.contains(request.timeMicros())
          && admits(Field.HOST, request.form().host())
          && admits(Field.PATH, Urls.path(request.url()).replace(Urls.QUESTION_MARK, '?'));
    }
    return !(outcome instanceof EventBuilder event)
        || (period.contains(event.timeMicros())
            && admits(Field.VIDEO, event.video())
            && admitsClient(null, event.viewer(), null)
            && admits(Field.SERVER, event.server())
            && admits(Field.HOST)
            && admits(Field.PATH));
  }

  private boolean admits(Field field, @Nullable String... values) {
    Predicate<String> wanted = included.get(field);
    Predicate<String> unwanted = excluded.get(field);
    if (wanted == null && unwanted == null) {
      return true;
    }
    List<String> known =
        Arrays.stream(values).filter(value -> value != null && !value.isEmpty()).toList();
    if (known.isEmpty()) {
      assumptions.accept(
          "lines without a "
              + field.label()
              + (wanted == null ? " stay (--exclude)" : " are left out (--include)"));
    }
    return (wanted == null || known.stream().anyMatch(wanted))
        && (unwanted == null || known.stream().noneMatch(unwanted));
  }

  private static Map<Field, Predicate<String>> rules(String flag, List<String> texts) {
    Map<Field, Predicate<String>> rules = new EnumMap<>(Field.class);
    for (String text : texts) {
      String[] halves = text.split("=", 2);
      Field field =
          Arrays.stream(Field.values())
              .filter(
                  candidate ->
                      halves.length == 2 && candidate.label().equalsIgnoreCase(halves[0].strip()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          flag
                              + " "
                              + text
                              + " is not FIELD=REGEX, with one of the fields "
                              + Arrays.stream(Field.values())
                                  .map(Field::label)
                                  .collect(joining(", "))
                              + "."));
      List<Optional<Predicate<String>>> ranges =
          field == Field.CLIENT
              ? Mapping.choices(halves[1]).stream()
                  .map(String::strip)
                  .map(Addresses::range)
                  .toList()
              : List.of();
      if (!ranges.isEmpty() && ranges.stream().allMatch(Optional::isPresent)) {
        ranges.forEach(range -> rules.merge(field, range.orElseThrow(), Predicate::or));
      } else {
        rules.merge(field, new UserPattern(flag, halves[1])::isIn, Predicate::or);
      }
    }
    return rules;
  }
}

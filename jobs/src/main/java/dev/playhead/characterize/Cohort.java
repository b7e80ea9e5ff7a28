package dev.playhead.characterize;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Period;
import dev.playhead.trace.UserPattern;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sessions that are characterized: those that start in a period, on some videos and at some
 * servers. A request without a session goes by itself.
 *
 * @param videos null for all
 * @param servers likewise; the empty name stands for none
 * @param filters as they were typed, or empty
 */
record Cohort(
    Period period, @Nullable Set<String> videos, @Nullable Set<String> servers, String filters)
    implements Serializable {
  private static final List<String> FIELDS = List.of("course", "video", "server");

  /**
   * What the user has asked for. A value stays if it fits one {@code --include} of its field, where
   * there is any, and no {@code --exclude}.
   */
  record Filters(Period period, List<Rule> include, List<Rule> exclude) {
    static Filters of(Settings settings) {
      return new Filters(
          Period.parse(
              settings.text("characterize.from"),
              settings.text("characterize.until"),
              ZoneOffset.UTC),
          Rule.all("--include", settings.texts("characterize.include")),
          Rule.all("--exclude", settings.texts("characterize.exclude")));
    }

    private boolean concern(String field) {
      return Stream.concat(include.stream(), exclude.stream())
          .anyMatch(rule -> rule.field().equals(field));
    }

    private boolean admit(String field, @Nullable String value) {
      List<Rule> wanted = include.stream().filter(rule -> rule.field().equals(field)).toList();
      return (wanted.isEmpty() || wanted.stream().anyMatch(rule -> rule.fits(value)))
          && exclude.stream().noneMatch(rule -> rule.field().equals(field) && rule.fits(value));
    }
  }

  /** One {@code FIELD=REGEX}. */
  record Rule(String flag, String field, UserPattern pattern) {
    static List<Rule> all(String flag, List<String> texts) {
      return texts.stream()
          .map(
              text -> {
                String[] halves = text.split("=", 2);
                String field = halves[0].strip().toLowerCase(Locale.ROOT);
                if (halves.length < 2 || !FIELDS.contains(field)) {
                  throw new InputException(
                      flag
                          + " "
                          + text
                          + " is not FIELD=REGEX, with one of the fields "
                          + String.join(", ", FIELDS)
                          + ".");
                }
                return new Rule(flag, field, new UserPattern(flag, halves[1]));
              })
          .toList();
    }

    boolean fits(@Nullable String value) {
      return value != null && !value.isEmpty() && pattern.isIn(value);
    }

    String text() {
      return flag + " " + field + "=" + pattern.text();
    }
  }

  /** Finds the videos and servers that the filters admit, and lets the queries ask for them. */
  static Cohort of(Filters filters, Queries queries, Workspace workspace) throws IOException {
    Set<String> videos = null;
    if (filters.concern("video") || filters.concern("course")) {
      videos =
          Stream.concat(
                  workspace.read(Tables.CATALOGUE).stream().map(CatalogueEntry::facts),
                  workspace.read(Tables.LISTING).stream())
              .filter(
                  facts ->
                      filters.admit("video", facts.video())
                          && filters.admit("course", facts.course()))
              .map(VideoFacts::video)
              .collect(Collectors.toSet());
    }
    Set<String> servers = null;
    if (filters.concern("server")) {
      queries.open(workspace, Tables.REQUESTS);
      servers =
          queries
              .rows(
                  "select coalesce(server, '') from plays union select coalesce(server, '') from"
                      + " requests")
              .stream()
              .map(row -> row.getString(0))
              .filter(server -> filters.admit("server", server))
              .collect(Collectors.toSet());
    }
    Cohort cohort =
        new Cohort(
            filters.period(),
            videos,
            servers,
            Stream.concat(filters.include().stream(), filters.exclude().stream())
                .map(Rule::text)
                .collect(joining(" ")));
    if (!cohort.filters().isEmpty()) {
      queries.function(
          "in_cohort", row -> cohort.has(row.getString(0), row.getString(1)) ? "yes" : "no");
    }
    return cohort;
  }

  boolean isEveryone() {
    return period.isAlways() && filters.isEmpty();
  }

  boolean admits(String video, @Nullable String server, long timeMicros) {
    return period.contains(timeMicros) && has(video, server);
  }

  boolean hasVideo(String video) {
    return videos == null || videos.contains(video);
  }

  /** The same as a condition on a row with that column of times. */
  String condition(String timeColumn) {
    return Views.within(period, timeColumn)
        + (filters.isEmpty() ? "" : " and in_cohort(struct(video, server)) = 'yes'");
  }

  private boolean has(String video, @Nullable String server) {
    return hasVideo(video)
        && (servers == null || servers.contains(Objects.requireNonNullElse(server, "")));
  }
}

package dev.playhead.log;

import dev.playhead.trace.Digits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of the common or combined format, with a host in front of it or further fields behind.
 * Those are known by their content.
 */
final class AddedFields implements HttpRequests.Fields {
  /** A word, or a text in quotes or brackets, perhaps with a name before it. */
  private static final Pattern FIELD =
      Pattern.compile(
          "(?!bytes=)(?:([A-Za-z][\\w.-]{0,29})[=:](?!/))?(?:\"([^\"]*+)\"|\\[([^\\]]*+)\\]|([^\\s,;]+))|([^\\s,;]+)");

  static final Pattern CACHE_STATUS =
      Pattern.compile(
          "(?i)(?:(?:conditional )?cache"
              + " )?(?:tcp_\\w+|(?:refresh)?hit|miss|expired|stale|updating|revalidated|bypass|pass|hitmiss|hitpass)(?:["
              + " ,:].*|-[a-z-]+)?|[^;]+;.*\\b(?:hit|fwd=).*");

  /** nginx's own words, also within brackets or a longer text. They outrank the others. */
  private static final Pattern NGINX_STATUS =
      Pattern.compile(
          "(?<![\\w/-])(?:HIT|MISS|EXPIRED|STALE|UPDATING|REVALIDATED|BYPASS)(?![\\w/-])");

  private static final Pattern RANGE = Pattern.compile("bytes[= ]\\d+-.*");
  static final Pattern HOST = Pattern.compile("(?:[a-z\\d-]++\\.)++[a-z]{2,}");
  private static final Set<String> HOST_NAMES =
      Set.of("", "h", "host", "http_host", "vhost", "server_name", "sn");

  /** An upstream's address has a port, and a client's has none. */
  private static final Pattern FORWARDED =
      Pattern.compile("(?<=\")" + Addresses.BARE + "(?=[\",])");

  /** nginx writes it with three decimals, and before any times of the upstream. */
  private static final Pattern REQUEST_TIME = Pattern.compile("\\d{1,5}\\.\\d{3}");

  /** Such a time at the start of a quoted text, under any name but an upstream's. */
  private static final Pattern QUOTED_TIME =
      Pattern.compile("(?<=[\" ])(?<! u\\w{1,29}=\")\\d{1,5}\\.\\d{3}(?![\\w.])");

  private static final Pattern TIME_NAME = Pattern.compile("|rt|(?!u).*(?:time|duration).*");

  private static final List<HttpField> KNOWN =
      List.of(
          HttpField.HOST, HttpField.FORWARDED, HttpField.CACHE, HttpField.ELAPSED, HttpField.RANGE);

  private final Slice line;
  private final int start;
  private final LogTemplate.Match match;
  private final Set<HttpField> doubted;
  private @Nullable List<Field> fields;

  /** Its name is empty where it has none. */
  private record Field(String name, Slice value) {}

  /** The match starts at {@code start}. What looks like one of the {@code doubted} is none. */
  AddedFields(Slice line, int start, LogTemplate.Match match, Set<HttpField> doubted) {
    this.line = line;
    this.start = start;
    this.match = match;
    this.doubted = doubted;
  }

  @Override
  public @Nullable Slice get(HttpField field) {
    if (field == HttpField.HOST && start > 0 && line.indexOf(' ', 0) == start - 1) {
      return line.subSequence(0, start - 1);
    }
    return KNOWN.contains(field) ? added(field) : match.get(field);
  }

  @Override
  public void addTo(Distinct<?> form) {
    match.addTo(form);
    if (start > 0 || !addsOnlyTime()) {
      form.add(get(HttpField.HOST))
          .add('\n')
          .add(get(HttpField.FORWARDED))
          .add('\n')
          .add(get(HttpField.CACHE));
    }
  }

  /** What the field after the format is, if any is like it. */
  @Nullable Slice added(HttpField field) {
    if (addsOnlyTime()) {
      return field == HttpField.ELAPSED ? line.subSequence(match.end() + 1, line.length()) : null;
    }
    return doubted.contains(field)
        ? null
        : switch (field) {
          case FORWARDED -> search(FORWARDED);
          case ELAPSED -> elapsed();
          case CACHE -> cacheStatus();
          case RANGE -> first(added -> RANGE.matcher(added.value).matches());
          default ->
              first(
                  added -> HOST_NAMES.contains(added.name) && HOST.matcher(added.value).matches());
        };
  }

  /** The names or places of the fields that have values, and that none of the lines uses. */
  static List<String> unused(List<AddedFields> lines) {
    Set<String> valued = new LinkedHashSet<>();
    Set<String> used = new HashSet<>();
    for (AddedFields line : lines) {
      List<Slice> read = KNOWN.stream().map(line::get).filter(Objects::nonNull).toList();
      for (int place = 0; place < line.fields().size(); place++) {
        Field field = line.fields().get(place);
        // A name with digits in it may be part of a value.
        String name = field.name.matches("\\D+") ? field.name : "number " + (place + 1);
        if (read.stream()
            .anyMatch(added -> added.from < field.value.to && field.value.from < added.to)) {
          used.add(name);
        } else if (!field.value.toString().matches("-?")) {
          valued.add(name);
        }
      }
    }
    valued.removeAll(used);
    return List.copyOf(valued);
  }

  private @Nullable Slice elapsed() {
    Slice whole =
        first(
            added ->
                REQUEST_TIME.matcher(added.value).matches()
                    && TIME_NAME.matcher(added.name).matches());
    return whole != null ? whole : search(QUOTED_TIME);
  }

  private @Nullable Slice cacheStatus() {
    Slice field = first(added -> CACHE_STATUS.matcher(added.value).matches());
    Slice word = search(NGINX_STATUS);
    // A field that holds the word may be a chain of caches, which is read whole.
    return word == null || (field != null && field.from <= word.from && word.to <= field.to)
        ? field
        : word;
  }

  /** The commonest addition needs no search. */
  private boolean addsOnlyTime() {
    int from = match.end();
    int point = line.length() - 4;
    return point > from
        && point - from <= 6
        && line.charAt(point) == '.'
        && Digits.value(line, from + 1, point) >= 0
        && Digits.value(line, point + 1, line.length()) >= 0;
  }

  private @Nullable Slice search(Pattern field) {
    Matcher found = field.matcher(line).region(match.end(), line.length());
    return found.find() ? line.subSequence(found.start(), found.end()) : null;
  }

  private @Nullable Slice first(Predicate<Field> wanted) {
    return fields().stream().filter(wanted).map(Field::value).findFirst().orElse(null);
  }

  private List<Field> fields() {
    if (fields == null) {
      fields = new ArrayList<>();
      for (Matcher field = FIELD.matcher(line).region(match.end(), line.length()); field.find(); ) {
        int value = 2;
        while (field.start(value) < 0) {
          value++;
        }
        fields.add(
            new Field(
                Objects.requireNonNullElse(field.group(1), ""),
                line.subSequence(field.start(value), field.end(value))));
      }
    }
    return fields;
  }
}

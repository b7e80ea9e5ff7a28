package dev.playhead.report;

import dev.playhead.context.Settings;
import dev.playhead.row.VideoRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TableScans;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The page as it is put together. It bounds what goes on it, and lists what it left out. */
final class Page {
  /** A log from before this counts seconds of its own, and has no dates. */
  static final long CALENDAR_MICROS = Micros.of(Instant.parse("1990-01-01T00:00:00Z"));

  private static final int LONGEST_NAME = 100;

  /** Of a table. The page shows the first of them, and its CSV has all. */
  static final int MOST_ROWS = 1000;

  private static final Pattern INSTANT = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z");

  final Workspace workspace;
  final TableScans scans;
  final Manifest manifest;
  final ZoneId zone;
  final Settings settings;

  /** Sentences for the answer that is being written, the most important first. */
  final List<String> findings = new ArrayList<>();

  final List<Answer> answers = new ArrayList<>();
  final List<Section> sections = new ArrayList<>();
  final Set<String> omissions = new LinkedHashSet<>();
  final Summary.Builder summary = new Summary.Builder();

  /**
   * Each time that a text names, in epoch milliseconds, for the page to write it in the reader's
   * zone.
   */
  final Map<String, Long> times = new TreeMap<>();

  private final List<List<String>> tiles = new ArrayList<>();
  private final int divisor;
  private int essential;

  /**
   * One of the cards under Findings. The first {@code essential} findings are never folded away.
   */
  record Answer(String title, List<List<String>> tiles, List<String> findings, int essential) {}

  record Section(String title, List<Block> blocks) {}

  /** Every limit is divided by {@code divisor}, for a page that came out too large. */
  Page(TableScans scans, ZoneId zone, int divisor) throws IOException {
    this.zone = zone;
    settings = scans.context().settings();
    this.scans = scans;
    workspace = scans.workspace();
    this.divisor = divisor;
    manifest = workspace.manifest();
  }

  void section(String title, List<Block> blocks) {
    if (!blocks.isEmpty()) {
      sections.add(new Section(title, blocks));
    }
  }

  /** Makes a card of the findings and tiles since the last one. */
  void answer(String title) {
    if (!findings.isEmpty() || !tiles.isEmpty()) {
      answers.add(
          new Answer(title, List.copyOf(tiles), findings.stream().distinct().toList(), essential));
    }
    findings.clear();
    tiles.clear();
    essential = 0;
  }

  /** Keeps the findings so far in sight, since they include warnings. */
  void keepInSight() {
    essential = findings.size();
  }

  /** What is left of a limit on this page. */
  int limit(int most) {
    return Math.max(1, most / divisor);
  }

  boolean hasDates() {
    return manifest.totals().lastMicros() >= CALENDAR_MICROS;
  }

  String time(long micros) {
    if (!hasDates()) {
      long seconds = micros / Micros.PER_SECOND;
      return (seconds < 86_400 ? "" : seconds / 86_400 + " d ")
          + position((double) (seconds % 86_400))
          + " on the log's clock";
    }
    String text =
        DateTimeFormatter.ofPattern("EEE d MMM yyyy, HH:mm z", Locale.ENGLISH)
            .withZone(zone)
            .format(Micros.toInstant(micros));
    times.put(text, micros / 1000);
    return text;
  }

  /** One of our sentences with its ISO times as {@link #time} writes them. */
  String withLocalTimes(String sentence) {
    return INSTANT
        .matcher(sentence)
        .replaceAll(
            found -> {
              try {
                return time(Micros.of(Instant.parse(found.group())));
              } catch (DateTimeParseException e) {
                return found.group();
              }
            });
  }

  /** Leaves out the step in which the log ends. It is not full, and would look like a fall. */
  static <T> List<T> fullSteps(List<T> steps) {
    return steps.size() > 1 ? steps.subList(0, steps.size() - 1) : steps;
  }

  void tile(String value, String label) {
    tiles.add(List.of(value, label));
  }

  /** The first few of the items. {@code what} names them and their table. */
  <T> List<T> first(int most, Collection<T> items, String what) {
    int shown = limit(most);
    if (items.size() > shown) {
      omissions.add(
          "Shown: "
              + Units.formatCount(shown)
              + " of "
              + Units.formatCount(items.size())
              + " "
              + what
              + ".");
    }
    return items.stream().limit(shown).toList();
  }

  /** The rows as a table, or nothing if there are none. */
  <T> List<Block> grid(
      String title,
      String note,
      List<String> header,
      List<T> rows,
      Function<T, List<TableCell>> cells) {
    return grid(title, note, header, rows, cells, null);
  }

  /** The same, where each row leads to the curves of its {@code video}. */
  <T> List<Block> grid(
      String title,
      String note,
      List<String> header,
      List<T> rows,
      Function<T, List<TableCell>> cells,
      @Nullable Function<T, String> video) {
    List<T> kept = rows.stream().limit(limit(MOST_ROWS)).toList();
    String rest =
        kept.size() == rows.size()
            ? ""
            : " The report holds the first "
                + Units.formatCount(kept.size(), "row")
                + ". The workspace's tables have all.";
    return rows.isEmpty()
        ? List.of()
        : List.of(
            new Block.Grid(
                title,
                (note + rest).strip(),
                header,
                kept.stream().map(cells).toList(),
                video == null ? List.of() : kept.stream().map(video).map(Page::name).toList()));
  }

  static String name(String text) {
    return text.codePointCount(0, text.length()) <= LONGEST_NAME
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_NAME)) + "…";
  }

  static String name(VideoRow video) {
    return name(Objects.requireNonNullElse(video.title(), video.video()));
  }

  /** In hours up to three days, and then in days. */
  static String span(double seconds) {
    return seconds < 3 * 86_400
        ? Units.formatDuration(seconds)
        : Units.rounded(seconds / 86_400) + " days";
  }

  static String percent(double part, double whole) {
    return whole > 0 ? Units.formatPercent(part / whole) : "–";
  }

  static String position(double seconds) {
    long whole = (long) seconds;
    return whole < 3600
        ? String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60)
        : String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }

  /** The rows by key, in the order in which the keys first appear. */
  static <T, K> Map<K, List<T>> by(List<T> rows, Function<T, K> key) {
    return rows.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  /** Nothing for no options, and no control for one. */
  static List<Block> choice(String label, List<Block.Alternative> options) {
    return options.size() == 1
        ? options.get(0).blocks()
        : options.isEmpty() ? List.of() : List.of(new Block.Choice(label, options));
  }
}

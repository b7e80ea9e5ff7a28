package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.Internal;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;

/**
 * The list of changes in words, for the terminal and the report.
 *
 * @param now the row of the cache as it is
 */
@Internal
public record ChangeSentences(ChangeRow now) {
  public static final List<String> IDLE_HEADER = List.of("title", "last played", "stored");

  /** A figure that moves by less is not named. */
  private static final double NOTABLE = 0.005;

  /** What the changes are measured against. */
  public List<String> introduction() {
    String cache =
        server(now)
            + " with "
            + bytes(now.sizeBytes())
            + (now.edges() == 1 ? "" : " on each of " + now.edges() + " servers");
    String known =
        switch (now.subject()) {
          case "calibrated" -> "the cache as it is now: " + cache + ", calibrated on the log";
          case "given" ->
              "the cache as it is now: "
                  + cache
                  + ", with the settings of --servers or their defaults";
          case "advised" -> "the advised cache: " + cache + ". Give --size to compare with yours";
          default -> "an assumed cache: " + cache + ". Give --size to compare with yours";
        };
    List<String> sentences = new ArrayList<>();
    sentences.add("What to change, against " + known + ".");
    sentences.add(
        "On this log it would miss "
            + Units.formatPercent(now.missRatio())
            + " and fetch "
            + bytes(now.originBytes())
            + ". Each gain is that of one change alone. They overlap, and do not add up.");
    Objects.requireNonNullElse(now.notes(), "").lines().forEach(sentences::add);
    return sentences;
  }

  public String name(ChangeRow row) {
    return switch (row.change()) {
      case "settings" -> "Take the advised settings, at the present size";
      case "server" -> "Run " + row.subject() + " with its advised settings, at the present size";
      case "size" ->
          (row.sizeBytes() > now.sizeBytes() ? "Grow " : "Shrink ")
              + (row.edges() == 1 ? "the" : "each")
              + " cache to "
              + bytes(row.sizeBytes())
              + ", which meets the target with the advised settings";
      case "hashed" -> "Divide the " + row.subject() + " among the servers by consistent hashing";
      case "shield" ->
          "Put a shield of " + bytes(row.totalBytes() - now.totalBytes()) + " behind the servers";
      case "prefetch" -> "Prefetch the next segment";
      case "rendition" ->
          (row.subject().equals("highest")
                  ? "Drop the highest rendition"
                  : "Drop the rendition " + row.subject())
              + " from "
              + Units.formatCount(requireNonNull(row.titles()), "title");
      case "titles" ->
          "Archive "
              + Units.formatCount(requireNonNull(row.titles()), "title")
              + " that nobody has watched lately";
      default -> "A better policy: " + row.subject();
    };
  }

  public String gain(ChangeRow row) {
    List<String> gains = new ArrayList<>(moves(row, true));
    if (row.totalBytes() < now.totalBytes()) {
      gains.add(bytes(now.totalBytes() - row.totalBytes()) + " less cache");
    }
    Long storage = row.savedStorageBytes();
    if (storage != null && storage > 0) {
      gains.add("about " + bytes(storage) + " less storage at the origin");
    }
    Long cache = row.savedCacheBytes();
    return sentence(gains, "None that the log shows.")
        + (cache == null || cache == 0
            ? ""
            : " Or the present "
                + (AdviceMeasure.of(row) == AdviceMeasure.MONTHLY_COST
                    ? "byte miss ratio"
                    : AdviceMeasure.of(row).words)
                + " with "
                + bytes(cache)
                + " less cache.");
  }

  public String price(ChangeRow row) {
    List<String> prices = new ArrayList<>(moves(row, false));
    if (row.totalBytes() > now.totalBytes()) {
      prices.add(bytes(row.totalBytes() - now.totalBytes()) + " more cache");
    }
    if (row.internalBytes() > 0) {
      prices.add(bytes(row.internalBytes()) + " between servers");
    }
    if (row.busiestBytes() > (1 + NOTABLE) * now.busiestBytes()) {
      prices.add(
          "the busiest server sends "
              + bytes(row.busiestBytes())
              + " instead of "
              + bytes(now.busiestBytes()));
    }
    switch (row.change()) {
      case "hashed" ->
          prices.add(
              "with one server lost, a miss ratio of " + Units.rounded(row.oneLostMissRatio()));
      case "shield" -> prices.add("a server on which all misses depend");
      case "prefetch" -> prices.add("up to " + bytes(row.wastedBytes()) + " fetched in vain");
      case "rendition" ->
          prices.add(
              Units.formatCount(requireNonNull(row.viewers()), "viewer")
                  + " ("
                  + Units.formatPercent(row.viewerShare())
                  + ") would get the next lower one");
      case "titles" -> prices.add("whoever wants one of them has to wait, or go without");
      case "policy" -> prices.add("no stock server can run it");
      default -> {}
    }
    if (!server(row).equals(server(now)) && row.settings() != null) {
      prices.add("a move from " + server(now) + " to " + server(row));
    }
    return sentence(prices, "None.");
  }

  /** In brief. */
  public String settings(ChangeRow row) {
    return switch (row.change()) {
      case "settings" -> row.subject() + ".";
      case "size" ->
          bytes(row.sizeBytes()) + (row.subject().isEmpty() ? "" : ", " + row.subject()) + ".";
      case "server" -> row.policy() + ".";
      case "hashed", "shield" ->
          row.settings() != null
              ? "The present ones, and an inner cache behind the media's location."
              : row.notes() != null
                  ? row.notes().lines().findFirst().orElse("")
                  : "They are given only for nginx.";
      case "prefetch" ->
          (row.settings() == null ? "A cache that can prefetch" : "Traffic Server's plugin")
              + ", before an origin that answers in "
              + row.subject()
              + ".";
      case "rendition" -> "Take it out of the master playlists and manifests.";
      case "titles" -> "None. The table idle_titles lists them.";
      default ->
          "None. A cache of your own can run "
              + (row.subject().startsWith("forecast") ? "it: see docs/online.md." : "it.");
    };
  }

  /**
   * For the findings: the largest gain that needs no other server and no more storage, or else the
   * first.
   */
  Optional<String> headline(List<ChangeRow> changes) {
    List<ChangeRow> gaining =
        changes.stream().filter(row -> row.gain() > 0 && !row.change().equals("policy")).toList();
    return gaining.stream()
        .filter(row -> Set.of("settings", "hashed").contains(row.change()))
        .findFirst()
        .map(
            row ->
                "The largest gain without more storage: "
                    + decapitalized(name(row))
                    + ". "
                    + gain(row))
        .or(
            () ->
                gaining.stream()
                    .findFirst()
                    .map(
                        row -> "The largest gain: " + decapitalized(name(row)) + ". " + gain(row)));
  }

  public static List<TableCell> cells(IdleTitleRow title, LongFunction<String> time) {
    Long last = title.lastTimeMicros();
    return List.of(
        TableCell.of(Page.name(Objects.requireNonNullElse(title.title(), title.video()))),
        last == null ? TableCell.of("never") : TableCell.time(last, time),
        TableCell.bytes(title.storedBytes()));
  }

  /** The figures that fall, or those that rise. */
  private List<String> moves(ChangeRow row, boolean falling) {
    AdviceMeasure measure = AdviceMeasure.of(row);
    List<String> moves = new ArrayList<>();
    if (hasMoved(now.value(), row.value(), falling)) {
      moves.add(
          "a "
              + measure.words
              + " of "
              + measure.format(row.value())
              + " instead of "
              + measure.format(now.value()));
    }
    if (measure != AdviceMeasure.MISS_RATIO
        && hasMoved(now.missRatio(), row.missRatio(), falling)) {
      moves.add(
          "a miss ratio of "
              + Units.rounded(row.missRatio())
              + " instead of "
              + Units.rounded(now.missRatio()));
    }
    if (hasMoved((double) now.originBytes(), (double) row.originBytes(), falling)) {
      moves.add(
          bytes(Math.abs(row.originBytes() - now.originBytes()))
              + (falling ? " less" : " more")
              + " from the origin");
    }
    return moves;
  }

  private static boolean hasMoved(double before, double after, boolean falling) {
    return falling ? after < (1 - NOTABLE) * before : after > (1 + NOTABLE) * before;
  }

  private static String sentence(List<String> parts, String otherwise) {
    String text = String.join("; ", parts);
    return parts.isEmpty()
        ? otherwise
        : text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1) + ".";
  }

  private static String decapitalized(String text) {
    return text.substring(0, 1).toLowerCase(Locale.ROOT) + text.substring(1);
  }

  private static String server(ChangeRow row) {
    return row.policy().split(":", 2)[0];
  }

  private static String bytes(long bytes) {
    return Units.formatBytes((double) bytes);
  }
}

package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.Internal;
import dev.playhead.row.AdviceRow;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Separate, hashed and shielded edges side by side, for the terminal and the report. */
@Internal
public final class LayoutSentences {
  public static final List<String> HEADER =
      List.of(
          "layout",
          "policy",
          "each edge",
          "shield",
          "all storage",
          "miss ratio",
          "from origin",
          "between servers",
          "busiest server sends",
          "with an edge lost");
  public static final String NOTE =
      "Bytes are those of the whole log. The edge that is lost is the one that owns most.";

  private LayoutSentences() {}

  /** Rows from before layouts are of one cache. */
  static int edges(AdviceRow row) {
    return Objects.requireNonNullElse(row.edges(), 1);
  }

  /** To follow a word for the size. */
  public static String ofEach(AdviceRow row) {
    return edges(row) == 1 ? "" : " of each of " + Units.formatCount(edges(row), "cache");
  }

  /** The rows that meet the target, of each policy that was sized in other layouts too. */
  public static List<AdviceRow> compared(List<AdviceRow> rows) {
    return others(rows).stream()
        .map(AdviceSentences::name)
        .distinct()
        .flatMap(
            name -> rows.stream().filter(row -> isOf(name, row, rows) && row.sizeBytes() != null))
        .toList();
  }

  /** LRU with other parameters is not the plain one. */
  private static boolean isOf(String name, AdviceRow row, List<AdviceRow> rows) {
    return AdviceSentences.name(row).equals(name)
        && (AdviceSentences.isServer(row)
            || others(rows).stream().anyMatch(other -> other.policy().equals(row.policy())));
  }

  /** The cells under all of {@link #HEADER} but its last column. */
  private static Stream<TableCell> figures(AdviceRow row) {
    return Stream.of(
        TableCell.of(requireNonNull(row.layout())),
        TableCell.of(AdviceSentences.name(row)),
        TableCell.bytes(row.sizeBytes()),
        TableCell.bytes(row.shieldBytes()),
        TableCell.bytes(row.totalBytes()),
        TableCell.ratio(row.missRatio()),
        TableCell.bytes(row.originBytes()),
        TableCell.bytes(row.internalBytes()),
        TableCell.bytes(row.busiestBytes()));
  }

  /** For the terminal, where the two figures with an edge lost share a column. */
  public static List<String> cells(AdviceRow row) {
    String lost =
        row.oneLostOriginBytes() == null
            ? "-"
            : TableCell.ratio(row.oneLostMissRatio()).text()
                + ", "
                + bytes(row.oneLostOriginBytes());
    return TableCell.texts(Stream.concat(figures(row), Stream.of(TableCell.of(lost))).toList());
  }

  static List<Block> table(Page page, List<AdviceRow> rows) {
    return page.grid(
        "Layouts for the same target",
        NOTE,
        Stream.concat(
                HEADER.stream().limit(HEADER.size() - 1),
                Stream.of("miss ratio with an edge lost", "from origin with an edge lost"))
            .toList(),
        compared(rows),
        row ->
            Stream.concat(
                    figures(row),
                    Stream.of(
                        TableCell.ratio(row.oneLostMissRatio()),
                        TableCell.bytes(row.oneLostOriginBytes())))
                .toList());
  }

  /** About the first policy that meets the target in another layout. */
  static List<String> of(List<AdviceRow> rows) {
    List<AdviceRow> met = others(rows).stream().filter(row -> row.sizeBytes() != null).toList();
    return met.stream()
        .filter(row -> row.policy().equals(met.get(0).policy()))
        .map(LayoutSentences::sentence)
        .toList();
  }

  private static String sentence(AdviceRow row) {
    String name = AdviceSentences.isServer(row) ? AdviceSentences.name(row) : "LRU";
    return row.shieldBytes() == null
        ? "If the "
            + edges(row)
            + " servers divide the files by hashing, "
            + name
            + " needs "
            + bytes(row.sizeBytes())
            + " on each, "
            + bytes(row.totalBytes())
            + " in all. With one of them lost, the miss ratio is "
            + Units.rounded(row.oneLostMissRatio())
            + "."
        : "With "
            + bytes(row.sizeBytes())
            + " on each, "
            + name
            + " needs a shield of "
            + bytes(row.shieldBytes())
            + " behind them, "
            + bytes(row.totalBytes())
            + " in all.";
  }

  /** Those of the other layouts that the separate edges do not have, each once. */
  static List<String> warnings(List<AdviceRow> rows) {
    List<String> said =
        AdviceSentences.asTheyStand(rows).stream().flatMap(LayoutSentences::notes).toList();
    Map<String, List<String>> about = new LinkedHashMap<>();
    others(rows).stream()
        .filter(AdviceSentences::isServer)
        .forEach(
            row ->
                notes(row)
                    .filter(note -> !said.contains(note))
                    .forEach(
                        note ->
                            about
                                .computeIfAbsent(note, unused -> new ArrayList<>())
                                .add(AdviceSentences.name(row) + "-" + row.layout())));
    return about.entrySet().stream()
        .map(note -> String.join(", ", note.getValue()) + ": " + note.getKey())
        .toList();
  }

  private static Stream<String> notes(AdviceRow row) {
    return Objects.requireNonNullElse(row.notes(), "").lines();
  }

  private static List<AdviceRow> others(List<AdviceRow> rows) {
    return rows.stream()
        .filter(row -> !Objects.equals(row.layout(), rows.get(0).layout()))
        .toList();
  }

  private static String bytes(@Nullable Long bytes) {
    return bytes == null ? "-" : Units.formatBytes((double) bytes);
  }
}

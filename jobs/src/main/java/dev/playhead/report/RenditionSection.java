package dev.playhead.report;

import dev.playhead.row.AudienceRow;
import dev.playhead.row.LadderRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.commons.lang3.StringUtils;

/**
 * What each rendition takes, how players move between them, and what CMCD says of stalls and
 * starts.
 */
final class RenditionSection {
  private RenditionSection() {}

  static void add(Page page) throws IOException {
    List<LadderRow> ladder = briefly(page.workspace.read(ViewingTables.LADDER));
    List<Block> blocks = new ArrayList<>();
    for (AudienceRow audience : page.workspace.read(ViewingTables.AUDIENCE)) {
      if (ladder.size() > 1) {
        blocks.addAll(shares(page, ladder));
        blocks.addAll(switches(page, ladder, audience));
      }
      if (audience.cmcdSessions() > 0) {
        blocks.addAll(stalls(page, ladder, audience));
      }
    }
    page.section("Renditions", blocks);
  }

  private static List<Block> shares(Page page, List<LadderRow> ladder) {
    double requests = sum(ladder, LadderRow::requests);
    double bytes = sum(ladder, LadderRow::bytes);
    double footprint = sum(ladder, LadderRow::footprintBytes);
    LadderRow top = Collections.max(ladder, Comparator.comparingLong(LadderRow::bytes));
    page.findings.add(
        "The rendition “"
            + name(top)
            + "” has "
            + Page.percent((double) top.requests(), requests)
            + " of requests, "
            + Page.percent((double) top.bytes(), bytes)
            + " of bytes and "
            + Page.percent((double) top.footprintBytes(), footprint)
            + " of what there is to cache.");
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Shares(
                    "Shares",
                    "The share of the cache is that of one which holds every block requested.",
                    ladder.stream().map(RenditionSection::name).toList(),
                    List.of(
                        bar("requests", ladder, LadderRow::requests),
                        bar("bytes served", ladder, LadderRow::bytes),
                        bar("cache", ladder, LadderRow::footprintBytes)))));
    blocks.addAll(
        page.grid(
            "Traffic",
            "Reuse is the bytes served for each byte cached. Where it is low, caching pays least.",
            List.of("rendition", "bitrate", "requests", "served", "cache", "reuse"),
            ladder,
            row ->
                List.of(
                    TableCell.of(name(row)),
                    TableCell.bandwidth(row.bitrate() / 8),
                    TableCell.count(row.requests()),
                    TableCell.bytes(row.bytes()),
                    TableCell.bytes(row.footprintBytes()),
                    TableCell.of(
                        (double) row.bytes() / row.footprintBytes(),
                        "number",
                        reuse -> Units.rounded(reuse) + "×"))));
    return blocks;
  }

  private static List<Block> switches(Page page, List<LadderRow> ladder, AudienceRow audience) {
    List<LadderRow> pictures = ladder.stream().filter(row -> !row.audio()).toList();
    double starts = sum(pictures, LadderRow::starts);
    double switches = sum(pictures, row -> row.switchesUp() + row.switchesDown());
    return starts == 0 || pictures.size() < 2
        ? List.of()
        : page.grid(
            "Switches",
            "Players switch "
                + Units.rounded(switches / audience.sessions())
                + " times a session. Starts are the sessions that begin in a rendition.",
            List.of("rendition", "starts", "up to it", "down to it"),
            pictures,
            row ->
                List.of(
                    TableCell.of(name(row)),
                    TableCell.percent(row.starts(), starts),
                    TableCell.count(row.switchesUp()),
                    TableCell.count(row.switchesDown())));
  }

  private static List<Block> stalls(Page page, List<LadderRow> ladder, AudienceRow audience) {
    String finding =
        Page.percent((double) audience.stalledSessions(), (double) audience.cmcdSessions())
            + " of the "
            + Units.formatCount(audience.cmcdSessions(), "session")
            + " with CMCD stall at least once"
            + (Double.isNaN(audience.startupSeconds())
                ? "."
                : ", and starting takes "
                    + Units.formatDuration(audience.startupSeconds())
                    + " on average.");
    page.findings.add(finding);
    return page.grid(
        "Stalls and starts",
        finding
            + " A player reports a stall with its next request, so that may be for a lower"
            + " rendition.",
        List.of("rendition", "requests", "stalls", "per 1,000", "to start up"),
        ladder.stream().filter(row -> row.cmcdRequests() > 0).toList(),
        row ->
            List.of(
                TableCell.of(name(row)),
                TableCell.count(row.cmcdRequests()),
                TableCell.count(row.stalls()),
                TableCell.number(1000.0 * row.stalls() / row.cmcdRequests()),
                TableCell.count(row.startups())));
  }

  private static Block.Bar bar(
      String name, List<LadderRow> ladder, ToLongFunction<LadderRow> amount) {
    double all = Math.max(1, sum(ladder, amount));
    return new Block.Bar(
        name, ladder.stream().map(row -> Block.brief(amount.applyAsLong(row) / all)).toList());
  }

  private static double sum(List<LadderRow> ladder, ToLongFunction<LadderRow> amount) {
    return (double) ladder.stream().mapToLong(amount).sum();
  }

  /**
   * Names that were learned from URLs keep their fixed parts, as in {@code 720p/seg-#.ts}. What all
   * share is left out.
   */
  private static List<LadderRow> briefly(List<LadderRow> ladder) {
    String[] names = ladder.stream().map(LadderRow::rendition).toArray(String[]::new);
    String start = StringUtils.getCommonPrefix(names).replaceFirst("[^/#_.-]*$", "");
    String end =
        StringUtils.reverse(
            StringUtils.getCommonPrefix(
                    Arrays.stream(names).map(StringUtils::reverse).toArray(String[]::new))
                .replaceFirst("[^/#_.-]*$", ""));
    return Arrays.stream(names).anyMatch(name -> name.length() <= start.length() + end.length())
        ? ladder
        : ladder.stream()
            .map(
                row ->
                    new LadderRow(
                        row.rendition()
                            .substring(start.length(), row.rendition().length() - end.length()),
                        row.audio(),
                        row.bitrate(),
                        row.requests(),
                        row.bytes(),
                        row.footprintBytes(),
                        row.starts(),
                        row.switchesUp(),
                        row.switchesDown(),
                        row.cmcdRequests(),
                        row.stalls(),
                        row.startups()))
            .toList();
  }

  private static String name(LadderRow row) {
    return row.rendition().isEmpty() ? "unnamed" : Page.name(row.rendition());
  }
}

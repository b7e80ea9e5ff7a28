package dev.playhead.ingest.services;

import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.row.FindingRow;
import dev.playhead.table.Tables;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whole synthetic services, read with no flags. {@code -Dfrom=10000 -Dseeds=10200} gives the
 * figures of docs/http.md.
 */
@Tag("long")
class ServicesTest {
  private static final Set<String> DOUBTS =
      Set.of(
          "failed-reading",
          "unread-pieces",
          "doubtful-renditions",
          "doubtful-advertisements",
          "doubtful-names");

  @TempDir Path folder;

  private enum Verdict {
    RIGHT,
    ABSTAINS,
    SILENTLY_WRONG
  }

  @Test
  void mostAreReadRightAndHardlyAnyIsWrongWithoutAWarning() {
    int from = Integer.getInteger("from", 0);
    int seeds = Integer.getInteger("seeds", 12) - from;
    Map<String, List<Verdict>> verdicts = new TreeMap<>();
    for (int seed = from; seed < from + seeds; seed++) {
      judge(seed)
          .forEach(
              (what, verdict) ->
                  verdicts.computeIfAbsent(what, unused -> new ArrayList<>()).add(verdict));
    }

    verdicts.forEach(
        (what, all) ->
            System.out.println(
                what
                    + ": "
                    + all.stream()
                        .collect(
                            Collectors.groupingBy(
                                verdict -> verdict, TreeMap::new, Collectors.counting()))));
    assertThat(verdicts)
        .hasSize(3)
        .allSatisfy(
            (what, all) -> {
              assertThat((double) Collections.frequency(all, Verdict.RIGHT))
                  .as(what)
                  .isGreaterThanOrEqualTo(Math.floor(0.85 * seeds));
              assertThat((double) Collections.frequency(all, Verdict.SILENTLY_WRONG))
                  .as(what)
                  .isLessThanOrEqualTo(0.02 * seeds);
            });
  }

  private Map<String, Verdict> judge(int seed) {
    Service service = new Service(seed);
    Path workspace = ingested(folder, service.text());
    List<Play> plays =
        rows(workspace, Tables.PLAYS).stream()
            .sorted(Comparator.comparing(Play::session).thenComparing(Play::index))
            .toList();
    long sessions = plays.stream().filter(play -> play.index() == 0).count();
    Rules rules = RuleSettings.rules(Settings.defaults());
    long seeks =
        IntStream.range(1, plays.size())
            .filter(
                i -> plays.get(i).index() > 0 && plays.get(i).followsSeek(plays.get(i - 1), rules))
            .count();
    List<String> doubts =
        rows(workspace, Tables.FINDINGS).stream()
            .filter(row -> DOUBTS.contains(row.kind()) && row.severity().equals("warning"))
            .map(FindingRow::kind)
            .toList();
    Map<String, Boolean> right =
        Map.of(
            "titles", areTitlesRight(service, rows(workspace, Tables.REQUESTS)),
            "sessions",
                Math.abs(sessions - service.sessions) <= Math.max(1, 0.05 * service.sessions),
            "seeks", Math.abs(seeks - service.seeks) <= Math.max(1, 0.1 * service.seeks));
    if (right.containsValue(false) || !doubts.isEmpty()) {
      System.out.printf(
          "seed %d %s: %d sessions for %d, %d seeks for %d, %s %s%n",
          seed,
          new TreeMap<>(right),
          sessions,
          service.sessions,
          seeks,
          service.seeks,
          service.traits,
          doubts);
    }
    return right.keySet().stream()
        .collect(
            Collectors.toMap(
                what -> what,
                what ->
                    right.get(what)
                        ? Verdict.RIGHT
                        : doubts.isEmpty() ? Verdict.SILENTLY_WRONG : Verdict.ABSTAINS));
  }

  /** Each true title is exactly one video, and the advertisements alone have no sessions. */
  private static boolean areTitlesRight(Service service, List<Request> requests) {
    Set<List<Object>> pairs = new HashSet<>();
    for (Request request : requests) {
      Shelf.Title title = service.lines.get((int) request.line() - 1).title();
      if (title != null) {
        pairs.add(
            List.of(
                title.advertisement() ? "" : title,
                request.session() == null ? "" : request.video()));
      }
    }
    return Stream.of(0, 1)
        .allMatch(
            side -> pairs.stream().map(pair -> pair.get(side)).distinct().count() == pairs.size());
  }
}

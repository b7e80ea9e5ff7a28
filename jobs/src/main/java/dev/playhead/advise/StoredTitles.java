package dev.playhead.advise;

import dev.playhead.row.IdleTitleRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The titles on demand: those that were played, and those that only the catalogue file lists. A log
 * shows what was fetched and not what is stored, so a title counts to the furthest point played
 * unless its length is known.
 *
 * @param lastPlayed null for a title that only downloaders fetched
 */
record StoredTitles(
    Map<String, CatalogueEntry> entries,
    Map<String, @Nullable Long> lastPlayed,
    Map<String, List<RenditionRow>> renditions,
    List<VideoFacts> listed,
    Set<String> live,
    Rules rules) {
  /** The queries have the views of {@link Downloaders#leaveOut}. */
  static StoredTitles of(Queries queries, Workspace workspace) throws IOException {
    Map<String, @Nullable Long> lastPlayed = new TreeMap<>();
    queries
        .rows(
            """
            select video, last from (select distinct video from plays)
            left join (select video, unix_micros(max(end_time)) as last from audience_plays group by video) using (video)
            """)
        .forEach(row -> lastPlayed.put(row.getString(0), row.isNullAt(1) ? null : row.getLong(1)));
    Set<String> live = new HashSet<>();
    if (workspace.manifest().learnedUrls().hasLiveStreams()) {
      queries.open(workspace, Tables.EVENTS);
      queries
          .rows("select distinct video from events where live")
          .forEach(row -> live.add(row.getString(0)));
    }
    return new StoredTitles(
        workspace.read(Tables.CATALOGUE).stream()
            .collect(Collectors.toMap(CatalogueEntry::video, entry -> entry, (one, other) -> one)),
        lastPlayed,
        workspace.read(Tables.RENDITIONS).stream()
            .collect(Collectors.groupingBy(RenditionRow::video)),
        workspace.read(Tables.LISTING),
        live,
        workspace.manifest().rules());
  }

  /** Zero where its bitrate or its length is unknown, and for a live stream. */
  long bytes(RenditionRow rendition) {
    CatalogueEntry entry = entries.get(rendition.video());
    return entry == null || live.contains(entry.video())
        ? 0
        : Math.round(rendition.bitrate() * entry.extentSeconds() / 8);
  }

  /** Those that nobody has played from that time on, the largest first. */
  List<IdleTitleRow> idleSince(long micros) {
    Map<String, VideoFacts> titles = new TreeMap<>();
    listed.forEach(facts -> titles.put(facts.video(), facts));
    entries.values().stream()
        .filter(entry -> lastPlayed.containsKey(entry.video()))
        .forEach(entry -> titles.put(entry.video(), entry.facts()));
    return titles.values().stream()
        .filter(facts -> !live.contains(facts.video()))
        .map(
            facts ->
                new IdleTitleRow(
                    facts.video(),
                    facts.title(),
                    facts.course(),
                    lastPlayed.get(facts.video()),
                    bytes(facts)))
        .filter(row -> Objects.requireNonNullElse(row.lastTimeMicros(), Long.MIN_VALUE) < micros)
        .sorted(Comparator.comparingLong(row -> -Objects.requireNonNullElse(row.storedBytes(), 0L)))
        .toList();
  }

  private @Nullable Long bytes(VideoFacts facts) {
    CatalogueEntry entry = entries.get(facts.video());
    if (entry == null) {
      return Double.isNaN(facts.lengthSeconds()) ? null : rules.bytes(facts, facts.lengthSeconds());
    }
    List<RenditionRow> ladder = renditions.getOrDefault(facts.video(), List.of());
    return Math.max(
        entry.bytes(),
        ladder.isEmpty()
            ? rules.bytes(facts, entry.extentSeconds())
            : ladder.stream().mapToLong(this::bytes).sum());
  }
}

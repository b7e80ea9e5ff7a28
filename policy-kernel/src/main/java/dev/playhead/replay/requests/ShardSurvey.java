package dev.playhead.replay.requests;

import dev.playhead.flat.PackedRows;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Notes which tracks and blocks a shard's spans touch, and how often. */
public final class ShardSurvey {
  private final Object2IntLinkedOpenHashMap<Track> numbers = new Object2IntLinkedOpenHashMap<>();
  private final PackedRows.Builder uses = new PackedRows.Builder(Shard.LAST_TIME + 1);
  private final PackedRows.Builder extents = new PackedRows.Builder(Shard.OFFSET + 1);

  /** By track and position, the largest size at which a logged request has asked for it. */
  private final List<Long2LongOpenHashMap> logged = new ArrayList<>();

  private final Map<Played, TouchedBlocks> played = new LinkedHashMap<>();
  private final LongArrayList hours = new LongArrayList();

  private record Played(int track, long blockBytes) {}

  /** Takes the rows in order of time, and returns the number of the track. */
  public int add(long[] row, Track track) {
    int number = numbers.getOrDefault(track, logged.size());
    long time = row[SpanColumns.TIME];
    if (number == logged.size()) {
      numbers.put(track, number);
      logged.add(new Long2LongOpenHashMap(1));
      uses.add(
          time,
          row[SpanColumns.TIE],
          row[SpanColumns.NEXT_TIE],
          row[SpanColumns.LAST_TIE],
          0,
          0,
          time);
    }
    boolean isPlay = SpanColumns.has(row, SpanColumns.PLAY);
    long end = time + (isPlay ? row[SpanColumns.DURATION] : 0);
    uses.set(number, Shard.REQUESTS, uses.get(number, Shard.REQUESTS) + SpanColumns.requests(row));
    uses.set(
        number,
        Shard.BLOCK_REQUESTS,
        uses.get(number, Shard.BLOCK_REQUESTS) + row[SpanColumns.BLOCKS]);
    uses.set(number, Shard.LAST_TIME, Math.max(end, uses.get(number, Shard.LAST_TIME)));
    for (long hour = time / Shard.HOUR_MICROS; hour <= end / Shard.HOUR_MICROS; hour++) {
      if (hours.isEmpty() || hour > hours.topLong()) {
        hours.add(hour);
      }
    }
    if (isPlay) {
      played
          .computeIfAbsent(
              new Played(number, row[SpanColumns.BYTES]), unused -> new TouchedBlocks())
          .add(row[SpanColumns.POSITION], (int) row[SpanColumns.BLOCKS]);
    } else {
      addLogged(row, number);
    }
    return number;
  }

  public Shard finish(int number, int streams) {
    played.forEach((key, blocks) -> blocks.forEach(position -> addPlayed(key, position)));
    return new Shard(
        number,
        streams,
        List.copyOf(numbers.keySet()),
        uses.pack(),
        extents.pack(),
        hours.toLongArray());
  }

  private void addLogged(long[] row, int track) {
    long bytes = row[SpanColumns.BYTES];
    long offset = row[SpanColumns.OFFSET];
    Long2LongOpenHashMap known = logged.get(track);
    for (int i = 0; i < row[SpanColumns.BLOCKS]; i++) {
      long position = row[SpanColumns.POSITION] + i;
      if (known.get(position) < bytes) {
        known.put(position, bytes);
        extents.add(
            track, position, 1, bytes, offset == Span.NO_OFFSET ? offset : offset + i * bytes);
      }
    }
  }

  private void addPlayed(Played key, long position) {
    int last = extents.size() - 1;
    if (last >= 0
        && extents.get(last, Shard.TRACK) == key.track()
        && extents.get(last, Shard.BYTES) == key.blockBytes()
        && extents.get(last, Shard.OFFSET) == Span.NO_OFFSET
        && extents.get(last, Shard.POSITION) + extents.get(last, Shard.BLOCKS) == position) {
      extents.set(last, Shard.BLOCKS, extents.get(last, Shard.BLOCKS) + 1);
    } else {
      extents.add(key.track(), position, 1, key.blockBytes(), Span.NO_OFFSET);
    }
  }
}

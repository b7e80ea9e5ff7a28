package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.Trace;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts requests and misses for each video. They are tallied by stream, and go to the video when
 * the stream ends, which is faster than looking up each request's video.
 */
final class VideoMeter {
  private final Trace trace;

  /** The sizes that the {@link Meter} has looked up for the batch. Null for equal blocks. */
  private final long @Nullable [] placeBytes;

  private final Tally requests;
  private final Tally misses;
  private int[] videoOf = new int[0];

  private static final class Tally {
    long[] streamCounts = new long[0];
    long[] streamBytes = new long[0];
    final long[] counts;

    /** Beyond those of equal blocks. */
    final long[] bytes;

    /** The blocks among the counts that are not a request, or a miss, of their own. */
    final long[] further;

    Tally(int videos) {
      counts = new long[videos];
      bytes = new long[videos];
      further = new long[videos];
    }

    void fit(int streams) {
      streamCounts = LongArrays.ensureCapacity(streamCounts, streams);
      streamBytes = LongArrays.ensureCapacity(streamBytes, streams);
    }

    void add(Batch batch, int request, long @Nullable [] placeBytes) {
      streamCounts[batch.stream(request)]++;
      if (placeBytes != null) {
        streamBytes[batch.stream(request)] += placeBytes[request];
      }
    }

    void settle(int stream, int video) {
      counts[video] += streamCounts[stream];
      bytes[video] += streamBytes[stream];
      streamCounts[stream] = 0;
      streamBytes[stream] = 0;
    }
  }

  VideoMeter(Trace trace, long @Nullable [] placeBytes) {
    this.trace = trace;
    this.placeBytes = placeBytes;
    requests = new Tally(trace.blocks().videos());
    misses = new Tally(trace.blocks().videos());
  }

  /** Counts the batch from a request on, and its misses from the first that is not earlier. */
  void count(
      Batch batch,
      int from,
      int[] missed,
      int firstMiss,
      int endMiss,
      MissedRequests missedRequests) {
    videoOf = batch.videos();
    requests.fit(videoOf.length);
    misses.fit(videoOf.length);

    for (int i = from; i < batch.size(); i++) {
      requests.add(batch, i, placeBytes);
    }
    for (int i = firstMiss; i < endMiss; i++) {
      misses.add(batch, missed[i], placeBytes);
    }
    if (batch.hasRanges()) {
      for (int i = from; i < batch.size(); i++) {
        requests.further[videoOf[batch.stream(i)]] += batch.continues(i) ? 1 : 0;
      }
      for (int i = firstMiss; i < endMiss; i++) {
        misses.further[videoOf[batch.stream(missed[i])]] +=
            missedRequests.contains(missed[i]) ? 0 : 1;
      }
    }
    for (int i = 1; i < batch.endings().size(); i += 2) {
      settle(batch.endings().getInt(i));
    }
  }

  /** Adds what was fetched beyond the absent blocks. */
  void count(Batch batch, int from, Ledger ledger) {
    for (int i = 0; i < ledger.departures; i++) {
      if (ledger.places[i] >= from) {
        misses.bytes[videoOf[batch.stream(ledger.places[i])]] += ledger.fetchedBytes[i];
      }
    }
  }

  /** The counts of those of the videos that had requests, over all their renditions. */
  Map<String, Counts> of(Set<String> wanted) {
    for (int stream = 0; stream < videoOf.length; stream++) {
      if (requests.streamCounts[stream] > 0) {
        settle(stream);
      }
    }
    Map<String, Counts> videos = new HashMap<>();
    for (int track = 0; track < requests.counts.length; track++) {
      String video = trace.tracks().get(track).video();
      if (requests.counts[track] > 0 && wanted.contains(video)) {
        Counts own =
            new Counts(
                requests.counts[track] - requests.further[track],
                misses.counts[track] - misses.further[track],
                bytes(requests, track),
                bytes(misses, track),
                0,
                0);
        videos.merge(video, own, Counts::plus);
      }
    }
    return videos;
  }

  private void settle(int stream) {
    requests.settle(stream, videoOf[stream]);
    misses.settle(stream, videoOf[stream]);
  }

  private long bytes(Tally tally, int track) {
    return tally.bytes[track] + trace.blocks().commonBytes() * tally.counts[track];
  }
}

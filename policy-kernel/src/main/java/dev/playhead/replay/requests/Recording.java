package dev.playhead.replay.requests;

import dev.playhead.trace.Cancellation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The batches of a trace of logged requests, made once. Its replays share their columns, and do no
 * work for a request.
 */
final class Recording implements Consumer<Batch> {
  static final int REQUEST_BYTES = 2 * Integer.BYTES + Long.BYTES + 1;

  private final List<Page> pages = new ArrayList<>();

  // What each stream's number stood for in the pages so far.
  private int[] videos = new int[0];
  private int[] sessions = new int[0];

  /**
   * {@code numbered} has a stream, its video and its session, for each number whose meaning
   * changes.
   */
  private record Page(Batch columns, IntArrayList numbered) {}

  @Override
  public void accept(Batch batch) {
    videos = IntArrays.grow(videos, batch.videos.length);
    sessions = IntArrays.grow(sessions, batch.videos.length);
    IntArrayList numbered = new IntArrayList();
    for (int i = 0; i < batch.size; i++) {
      int stream = batch.streams[i];
      if (videos[stream] != batch.videos[stream] || sessions[stream] != batch.sessions[stream]) {
        videos[stream] = batch.videos[stream];
        sessions[stream] = batch.sessions[stream];
        numbered.addElements(numbered.size(), new int[] {stream, videos[stream], sessions[stream]});
      }
    }
    numbered.trim();
    pages.add(new Page(batch.copy(), numbered));
  }

  void replay(long untilMicros, Consumer<Batch> consumer) {
    int[] ownVideos = new int[videos.length];
    int[] ownSessions = new int[videos.length];
    for (Page page : pages) {
      Cancellation.check();
      for (int i = 0; i < page.numbered.size(); i += 3) {
        ownVideos[page.numbered.getInt(i)] = page.numbered.getInt(i + 1);
        ownSessions[page.numbered.getInt(i)] = page.numbered.getInt(i + 2);
      }
      Batch batch = page.columns.before(untilMicros, ownVideos, ownSessions);
      consumer.accept(batch);
      if (batch.size < page.columns.size) {
        return;
      }
    }
  }
}

package dev.playhead.replay.requests;

import dev.playhead.trace.Cancellation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The batches of a trace of logged requests, made once. Its replays share their columns, and do no
 * work for a request.
 */
final class Recording implements Consumer<Batch> {
  static final int REQUEST_BYTES = 2 * Integer.BYTES + Long.BYTES + 1;

  private final Pages pages;

  // What each stream's number stood for in the pages so far.
  private int[] videos = new int[0];
  private int[] sessions = new int[0];

  /**
   * {@code numbered} has a stream, its video and its session, for each number whose meaning
   * changes.
   */
  record Page(Batch columns, IntArrayList numbered) {}

  /** Where the pages are kept. Once all are added, threads may replay them side by side. */
  interface Pages {
    void add(Batch batch, IntArrayList numbered);

    void replayWhile(Predicate<Page> consumer);
  }

  private record InMemory(List<Page> pages) implements Pages {
    @Override
    public void add(Batch batch, IntArrayList numbered) {
      numbered.trim();
      pages.add(new Page(batch.copy(), numbered));
    }

    @Override
    public void replayWhile(Predicate<Page> consumer) {
      for (Page page : pages) {
        if (!consumer.test(page)) {
          return;
        }
      }
    }
  }

  Recording(boolean inMemory) {
    pages = inMemory ? new InMemory(new ArrayList<>()) : new RecordingFile();
  }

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
    pages.add(batch, numbered);
  }

  void replay(long untilMicros, Consumer<Batch> consumer) {
    int[] ownVideos = new int[videos.length];
    int[] ownSessions = new int[videos.length];
    pages.replayWhile(
        page -> {
          Cancellation.check();
          for (int i = 0; i < page.numbered.size(); i += 3) {
            ownVideos[page.numbered.getInt(i)] = page.numbered.getInt(i + 1);
            ownSessions[page.numbered.getInt(i)] = page.numbered.getInt(i + 2);
          }
          Batch batch = page.columns.before(untilMicros, ownVideos, ownSessions);
          consumer.accept(batch);
          return batch.size == page.columns.size;
        });
  }
}

package dev.playhead.workspace.events;

import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Digests;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The states of videos, in a file for each of some equal ranges of the videos' digests. */
final class StateFiles implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<Location> files;

  // Videos come to a task in the order of their digests, so it reads no file twice.
  private transient @Nullable Location loaded;
  private transient @Nullable Map<String, VideoState> states;

  private record Content(List<VideoState> states) implements Serializable {}

  /** Writes states as they come, so that a task with very many holds few. */
  static final class Writer {
    private static final int FILE_STATES = 2000;

    private final Location folder;
    private final List<VideoState> states = new ArrayList<>();
    private final List<Location> files = new ArrayList<>();

    Writer(Location folder) {
      this.folder = folder;
    }

    void add(VideoState state) throws IOException {
      states.add(state);
      if (states.size() == FILE_STATES) {
        var unused = finish();
      }
    }

    List<Location> finish() throws IOException {
      if (!states.isEmpty()) {
        files.add(write(folder, states));
        states.clear();
      }
      return files;
    }
  }

  /** Without files, no video has a state. */
  StateFiles(List<Location> files) {
    this.files = files;
  }

  /** Which of that many equal ranges holds the digest. */
  static int range(long digest, int ranges) {
    return (int) (((digest >>> 33) * ranges) >>> 31);
  }

  static Location write(Location folder, Collection<VideoState> states) throws IOException {
    Location file = folder.child(UUID.randomUUID() + ".videos");
    ObjectFiles.write(file, new Content(new ArrayList<>(states)));
    return file;
  }

  static List<Producer<VideoState>> read(List<Location> files) {
    return files.stream()
        .<Producer<VideoState>>map(
            file -> states -> ObjectFiles.read(file, Content.class).states().forEach(states))
        .toList();
  }

  /** Hands each task the parts of the states of one range, by video. */
  static <R> List<R> gather(
      JavaSparkContext spark,
      List<Producer<VideoState>> sources,
      int ranges,
      Tasks.Work<Collection<List<VideoState>>, R> work) {
    return Shuffle.gather(
        spark,
        sources,
        state -> range(Digests.of(state.video()), ranges),
        ranges,
        Writer.FILE_STATES,
        parts -> {
          Map<String, List<VideoState>> videos = new TreeMap<>();
          parts.forEachRemaining(
              part -> videos.computeIfAbsent(part.video(), unused -> new ArrayList<>()).add(part));
          return work.run(videos.values());
        });
  }

  List<Producer<VideoState>> all() {
    return read(files);
  }

  /** For one thread. */
  Optional<VideoState> find(String video) throws IOException {
    if (files.isEmpty()) {
      return Optional.empty();
    }
    Location file = files.get(range(Digests.of(video), files.size()));
    if (states == null || !file.equals(loaded)) {
      states =
          ObjectFiles.read(file, Content.class).states().stream()
              .collect(Collectors.toMap(VideoState::video, state -> state));
      loaded = file;
    }
    return Optional.ofNullable(states.get(video));
  }
}

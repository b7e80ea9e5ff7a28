package dev.playhead.workspace.events;

import dev.playhead.row.ObjectRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.session.VideoLayout;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/**
 * Writes what whole videos come to: their rows of the {@link #TABLES}, and their states for the
 * next append.
 */
final class VideoSummaries implements Closeable {
  static final List<Table<?>> TABLES = List.of(Tables.CATALOGUE, Tables.RENDITIONS, Tables.OBJECTS);

  private final Rules rules;
  private final TaskOutput output;
  private final Consumer<CatalogueEntry> entries;
  private final Consumer<RenditionRow> ladders;
  private final Consumer<ObjectRow> objects;
  private final StateFiles.Writer states;
  private final StoredEvents sums = new StoredEvents();

  record Result(StoredEvents sums, List<TaskOutput.Written> files, List<Location> states)
      implements Serializable {}

  /** {@code index} is the folder of the {@link AppendIndex}. */
  VideoSummaries(Rules rules, Location staging, Location index) {
    this.rules = rules;
    output = new TaskOutput(staging);
    entries = output.to(Tables.CATALOGUE);
    ladders = output.to(Tables.RENDITIONS);
    objects = output.to(Tables.OBJECTS);
    states = new StateFiles.Writer(index);
  }

  /** Puts each video's state together from its parts. */
  static Result of(
      Collection<List<VideoState>> videos, Rules rules, Location staging, Location index)
      throws IOException {
    try (VideoSummaries summaries = new VideoSummaries(rules, staging, index)) {
      for (List<VideoState> parts : videos) {
        VideoState state = parts.get(0);
        parts.stream().skip(1).forEach(state::add);
        summaries.add(state, state.layout(summaries.rules));
      }
      return summaries.finish();
    }
  }

  void add(VideoState video, VideoLayout layout) throws IOException {
    states.add(video);
    VideoDemand demand = new VideoDemand();
    video.shares().forEach(share -> demand.add(share.demand()));
    String name = Event.videoOf(video.video());
    if (name.isEmpty()) {

      return;
    }
    layout.objects(demand.byObject, objects);
    CatalogueEntry entry = demand.entry(layout);
    sums.add(video, layout, demand, entry);
    if (name.equals(video.video())) {
      entries.accept(entry);
      demand.ladder(layout, ladders);
    } else {
      demand.ladder(layout, rendition -> sums.addToTrace(entry, rendition));
    }
  }

  Result finish() throws IOException {
    return new Result(sums, output.finish(), states.finish());
  }

  @Override
  public void close() throws IOException {
    output.close();
  }
}

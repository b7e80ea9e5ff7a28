package dev.playhead.characterize;

import dev.playhead.table.HadoopFile;
import dev.playhead.table.TableReader;
import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import dev.playhead.trace.Period;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.parquet.column.statistics.BooleanStatistics;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;

/**
 * Finds what only the events tell: which videos are live, and CMCD's stalls and starts. They come
 * by video, client and time.
 */
final class EventScan implements Consumer<Event> {
  private static final long NO_START = Long.MIN_VALUE;

  private final Traffic traffic = new Traffic(0);
  private final Rungs rungs;
  private final Period period;
  private List<String> session = List.of();
  private boolean stalled;
  private long startMicros = NO_START;

  private EventScan(Rungs rungs, Period period) {
    this.rungs = rungs;
    this.period = period;
  }

  static Traffic of(HadoopFile file, Rungs rungs, Period period) throws IOException {
    EventScan scan = new EventScan(rungs, period);
    // Most logs have neither, which a file's footer shows.
    try (ParquetFileReader footer = TableReader.open(file.input())) {
      if (footer.getRowGroups().stream()
          .flatMap(group -> group.getColumns().stream())
          .noneMatch(EventScan::tells)) {
        return scan.traffic;
      }
    }
    TableReader.read(Tables.EVENTS, file, scan);
    return scan.traffic;
  }

  private static boolean tells(ColumnChunkMetaData column) {
    String name = column.getPath().toDotString();
    return column.getStatistics() instanceof BooleanStatistics values
        && values.hasNonNullValue()
        && (name.equals("stall") || (name.equals("live") && values.getMax()));
  }

  @Override
  public void accept(Event event) {
    if (Boolean.TRUE.equals(event.live())) {
      traffic.of(event.video()).live = true;
    }
    if (event.stall() == null || event.robot() != null || !period.contains(event.timeMicros())) {
      return;
    }
    int stall = event.stall() ? 1 : 0;
    boolean startup = Boolean.TRUE.equals(event.startup());
    follow(event, event.stall(), startup);
    Traffic.OfVideo video = traffic.of(event.video());
    video.cmcd = true;
    video.stalls += stall;
    Rungs.Rung rung = rungs.of(event.video(), Objects.requireNonNullElse(event.rendition(), ""));
    if (rung != null) {
      LadderSums.Counts counts = traffic.ladder.of(rung.name(), rung.audio());
      counts.cmcdRequests++;
      counts.stalls += stall;
      counts.startups += startup ? 1 : 0;
    }
  }

  private void follow(Event event, boolean stall, boolean startup) {
    List<String> own = List.of(event.video(), event.client());
    if (!own.equals(session)) {
      session = own;
      stalled = false;
      startMicros = startup ? event.timeMicros() : NO_START;
      traffic.cmcdSessions++;
    }
    traffic.stalledSessions += stall && !stalled ? 1 : 0;
    stalled |= stall;
    if (!startup && startMicros != NO_START) {
      traffic.startups++;
      traffic.startupMicros += event.timeMicros() - startMicros;
      startMicros = NO_START;
    }
  }
}

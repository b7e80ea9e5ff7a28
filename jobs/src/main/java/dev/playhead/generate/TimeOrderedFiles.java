package dev.playhead.generate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.table.Table;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Micros;
import dev.playhead.workload.Audience;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.SharedDisk;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.IOUtils;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Writes generated rows to text files in order of time. A task sorts and prints each range of time,
 * and the parts are then joined.
 *
 * @param order a row's time in microseconds, and then what breaks ties
 * @param marked the rows to count apart
 * @param files each gets all the rows
 */
record TimeOrderedFiles<T extends Record>(
    Table<T> table, Shuffle.Key<T> order, Tasks.Filter<T> marked, List<TextFile<T>> files)
    implements Serializable {

  /** How many rows were written, and how many of them were marked. */
  record Counts(long rows, long marked) implements Serializable {}

  /** A folder with one range's share of each file. */
  private record Part(Location folder, Counts counts) implements Serializable {}

  Counts write(
      JavaSparkContext spark, List<Producer<T>> sources, long expectedRows, double durationSeconds)
      throws IOException {
    Location first = files.get(0).target();
    Location scratch = first.parent().child("." + first.name() + ".parts-" + UUID.randomUUID());
    try {
      SharedDisk.requireFolder(spark, scratch, first);
      int ranges = Shuffle.partitions(expectedRows);
      double rangeMicros = durationSeconds * Micros.PER_SECOND / ranges;
      List<Part> parts =
          Shuffle.sort(
              spark,
              table,
              sources,
              row -> key(row, ranges, rangeMicros),
              ranges,
              rows -> writePart(rows, scratch.child(UUID.randomUUID().toString())));
      // Only the driver can reach its own disk.
      if (first.isLocal()) {
        join(parts);
      } else {
        Tasks.map(spark, List.of(parts), this::join);
      }
      return new Counts(
          parts.stream().mapToLong(part -> part.counts().rows()).sum(),
          parts.stream().mapToLong(part -> part.counts().marked()).sum());
    } finally {
      scratch.delete();
    }
  }

  private long[] key(T row, int ranges, double rangeMicros) {
    long[] rowKey = order.of(row);
    long[] key = new long[1 + rowKey.length];
    key[0] = (long) Math.min(ranges - 1, (rowKey[0] - Audience.START_MICROS) / rangeMicros);
    System.arraycopy(rowKey, 0, key, 1, rowKey.length);
    return key;
  }

  private Part writePart(Iterator<T> rows, Location folder) throws IOException {
    List<Writer> writers = new ArrayList<>();
    try {
      List<Consumer<T>> printers = new ArrayList<>();
      for (int i = 0; i < files.size(); i++) {
        writers.add(new BufferedWriter(new OutputStreamWriter(share(folder, i).create(), UTF_8)));
        printers.add(files.get(i).printer().to(writers.get(i)));
      }
      long all = 0;
      long marks = 0;
      while (rows.hasNext()) {
        T row = rows.next();
        printers.forEach(printer -> printer.accept(row));
        all++;
        marks += marked.test(row) ? 1 : 0;
      }
      return new Part(folder, new Counts(all, marks));
    } finally {
      IOUtils.close(writers.toArray(Writer[]::new));
    }
  }

  private List<TextFile<T>> join(List<Part> parts) throws IOException {
    for (int i = 0; i < files.size(); i++) {
      int index = i;
      join(files.get(i), parts.stream().map(part -> share(part.folder(), index)).toList());
    }
    return files;
  }

  private static void join(TextFile<?> file, List<Location> shares) throws IOException {
    Location target = file.target();
    target.write(
        raw -> {
          try (OutputStream out =
              target.name().endsWith(".gz") ? new GZIPOutputStream(raw, 1 << 16) : raw) {
            out.write(file.header().getBytes(UTF_8));
            for (Location share : shares) {
              try (InputStream in = share.file().open()) {
                in.transferTo(out);
              }
            }
          }
        });
  }

  private static Location share(Location folder, int file) {
    return folder.child(Integer.toString(file));
  }
}

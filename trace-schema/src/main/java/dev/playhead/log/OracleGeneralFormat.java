package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.Micros;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * libCacheSim's binary traces: little-endian records of seconds (32 bits), object (64), bytes (32)
 * and next access (64). The next access is not trusted, and the order of the file outranks its
 * clock.
 */
public final class OracleGeneralFormat implements LogFormat {
  public static final String NAME = "oracle-general";
  public static final int RECORD_BYTES = 24;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    ByteBuffer head = file.head().order(ByteOrder.LITTLE_ENDIAN);
    int records = Math.min(100, head.remaining() / RECORD_BYTES);
    return !file.isWide()
        && IntStream.range(0, records)
            .anyMatch(record -> head.getInt(RECORD_BYTES * record + 12) != 0)
        && IntStream.range(0, records)
            .mapToLong(record -> head.getLong(RECORD_BYTES * record + 16))
            .allMatch(next -> next == Long.MAX_VALUE || (next >= -1 && next < 1L << 40));
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    return (part, sink) -> {
      try (InputStream in = new BufferedInputStream(file.bytes(), 1 << 16)) {
        read(in, sink);
      } catch (DamagedFileException e) {
        sink.damaged(String.valueOf(e.getMessage()));
      }
    };
  }

  private static void read(InputStream in, LineSink sink) throws IOException {
    byte[] bytes = new byte[RECORD_BYTES];
    ByteBuffer record = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long latest = 0;
    for (long line = 1; ; line++) {
      int read = in.readNBytes(bytes, 0, RECORD_BYTES);
      if (read > 0 && read < RECORD_BYTES) {
        throw new DamagedFileException("the last record is cut short", null);
      }
      LineSink.Demand demand =
          read == 0 ? LineSink.Demand.STOP : sink.begin(line, Arrays.hashCode(bytes));
      if (demand == LineSink.Demand.STOP) {
        return;
      }
      latest = Math.max(latest, Integer.toUnsignedLong(record.getInt(0)));
      long time = latest * Micros.PER_SECOND;
      long size = Integer.toUnsignedLong(record.getInt(12));
      if (demand == LineSink.Demand.PARSE) {
        sink.parse(
            line,
            () ->
                size == 0
                    ? new BadLine("the object has no size")
                    : EventBuilder.ofObject(time, record.getLong(4), size));
      }
    }
  }
}

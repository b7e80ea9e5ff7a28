package dev.playhead.workspace.spans;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.playhead.replay.requests.Span;
import dev.playhead.trace.Cancellation;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.BiConsumer;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A file of spans in order of time, each with the cache status that the log has for it. */
final class SpanFile {
  private static final int BUFFER_BYTES = 1 << 16;

  private final OutputStream file;
  private final Output buffer = new Output(2 * BUFFER_BYTES, -1);
  private final SpanWriter spans = new SpanWriter(buffer);

  SpanFile(Location location) throws IOException {
    file = location.create();
  }

  static void read(Location location, BiConsumer<Span, @Nullable Boolean> consumer) {
    try (InputStream file = location.file().open()) {
      SpanReader spans = new SpanReader(new Input(file, BUFFER_BYTES));
      for (Span span = spans.next(); span != null; span = spans.next()) {
        Cancellation.check();
        consumer.accept(span, spans.loggedHit());
      }
    } catch (IOException | KryoException e) {
      throw new UncheckedIOException(
          new IOException("Cannot read " + location + ": " + e.getMessage(), e));
    }
  }

  /** Returns the number of the span's track. They count from 0, as the tracks appear. */
  int add(Span span, @Nullable Boolean loggedHit) {
    if (buffer.position() >= BUFFER_BYTES) {
      Uncheck.run(this::drain);
    }
    return spans.write(span, loggedHit);
  }

  void finish() throws IOException {
    try (file) {
      spans.end();
      drain();
    }
  }

  private void drain() throws IOException {
    Cancellation.check();
    file.write(buffer.getBuffer(), 0, buffer.position());
    buffer.clear();
  }
}

package dev.playhead.ingest;

import dev.playhead.media.learn.RequestSample;
import dev.playhead.table.RowStream;
import dev.playhead.table.Table;
import dev.playhead.trace.HttpRequest;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ScratchFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * One task's HTTP requests and a sample of them, in scratch files, until it is known what their
 * URLs name.
 */
record StagedRequests(ScratchFile<HttpRequest> all, ScratchFile<HttpRequest> sample)
    implements Serializable {
  private static final Table<HttpRequest> TABLE = new Table<>("http", HttpRequest.class);

  static ScratchFile<HttpRequest> write(RequestSample sample, Location staging) throws IOException {
    ScratchFile<HttpRequest> file = ScratchFile.in(staging, TABLE);
    try (RowStream<HttpRequest> out = file.create()) {
      sample.requests().forEach(out);
    }
    return file;
  }

  /** Makes no file until the first request. */
  static final class Writer implements Consumer<HttpRequest>, Closeable {
    private final Location staging;
    private final ScratchFile<HttpRequest> file;
    private final RequestSample sample = new RequestSample();
    private @Nullable RowStream<HttpRequest> out;

    Writer(Location staging) {
      this.staging = staging;
      file = ScratchFile.in(staging, TABLE);
    }

    @Override
    public void accept(HttpRequest request) {
      if (out == null) {
        out = Uncheck.get(file::create);
      }
      out.accept(request);
      sample.accept(request);
    }

    /** Null if there were none. */
    @Nullable StagedRequests finish() throws IOException {
      boolean any = out != null;
      close();
      return any ? new StagedRequests(file, write(sample, staging)) : null;
    }

    @Override
    public void close() throws IOException {
      RowStream<HttpRequest> open = out;
      out = null;
      if (open != null) {
        open.close();
      }
    }
  }
}

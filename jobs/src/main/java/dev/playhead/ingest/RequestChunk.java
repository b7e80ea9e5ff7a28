package dev.playhead.ingest;

import dev.playhead.objects.RequestSample;
import dev.playhead.table.RowCodec;
import dev.playhead.table.Table;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.RequestForm;
import dev.playhead.trace.Varints;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ScratchFile;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.io.FastBufferedInputStream;
import it.unimi.dsi.fastutil.io.FastBufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.commons.io.IOUtils;

/**
 * Some HTTP requests in a scratch file, form by form: each form once, and then its requests as rows
 * of small numbers. Forms of one path follow each other, so a later step has few things at hand at
 * a time.
 */
record RequestChunk(Location file, int requests) implements Serializable {
  private static final Table<RequestForm> FORMS = new Table<>("forms", RequestForm.class);
  private static final long TASK_REQUESTS = 2_700_000;

  /** A task has all of its chunks open at once. */
  private static final int TASK_CHUNKS = 16;

  /** Puts them together for tasks. The more one has, the more often it meets the same URLs. */
  static List<List<RequestChunk>> forTasks(List<RequestChunk> chunks) {
    long all = chunks.stream().mapToLong(RequestChunk::requests).sum();
    long most = Math.min(TASK_REQUESTS, all * 4 / 15);
    return Tasks.pack(chunks, chunk -> Math.max(chunk.requests, most / TASK_CHUNKS), most);
  }

  /** One form's requests, each as its steps from the one before. */
  static final class Rows {
    private static final int CELLS = 7;

    final RequestForm form;
    long count;
    private byte[] bytes = new byte[CELLS * Varints.LONGEST];
    private int length;
    private long timeMicros;
    private long number;
    private long line;

    Rows(RequestForm form) {
      this.form = form;
    }

    void add(HttpRequest request, long requestLine) {
      byte[] grown = ByteArrays.grow(bytes, length + CELLS * Varints.LONGEST);
      int at = Varints.write(request.timeMicros() - timeMicros, grown, length);
      at = Varints.write(request.elapsedMicros(), grown, at);
      at = Varints.write(request.number() - number, grown, at);
      at = Varints.write(request.sent(), grown, at);
      at = Varints.write(request.length(), grown, at);
      at = Varints.write(request.rangeStart() == null ? -1 : request.rangeStart(), grown, at);
      length = Varints.write(requestLine - line, grown, at);
      bytes = grown;
      count++;
      timeMicros = request.timeMicros();
      number = request.number();
      line = requestLine;
    }

    void produce(Consumer<HttpRequest> requests) {
      read(form, bytes, length, requests);
    }

    private static void read(
        RequestForm form, byte[] bytes, int length, Consumer<HttpRequest> requests) {
      long timeMicros = 0;
      long number = 0;
      long line = 0;
      for (Varints in = new Varints(bytes, 0); in.position() < length; ) {
        timeMicros += in.next();
        long elapsedMicros = in.next();
        number += in.next();
        long sent = in.next();
        long contentLength = in.next();
        long rangeStart = in.next();
        line += in.next();
        requests.accept(
            new HttpRequest(
                form,
                timeMicros,
                elapsedMicros,
                number,
                sent,
                contentLength,
                rangeStart < 0 ? null : rangeStart,
                line));
      }
    }
  }

  /** The order of forms. */
  static int compare(RequestForm one, RequestForm other) {
    int order = one.stem().compareTo(other.stem());
    return order != 0 ? order : one.host().compareTo(other.host());
  }

  static RequestChunk write(Collection<Rows> forms, int requests, Location staging)
      throws IOException {
    Location file = ScratchFile.in(staging, FORMS).location();
    RowCodec<RequestForm> codec = new RowCodec<>(FORMS);
    try (DataOutputStream out =
        new DataOutputStream(new FastBufferedOutputStream(file.create(), 1 << 16))) {
      out.writeInt(forms.size());
      for (Rows rows : forms) {
        byte[] form = codec.encode(rows.form);
        out.writeInt(form.length);
        out.write(form);
        out.writeInt(rows.length);
        out.write(rows.bytes, 0, rows.length);
      }
    }
    return new RequestChunk(file, requests);
  }

  static RequestChunk of(RequestSample sample, Location staging) throws IOException {
    Map<RequestForm, Rows> forms = new LinkedHashMap<>();
    List<HttpRequest> requests = sample.requests();
    requests.forEach(
        request -> forms.computeIfAbsent(request.form(), Rows::new).add(request, request.line()));
    return write(forms.values(), requests.size(), staging);
  }

  /** The requests of all the chunks by their forms' stems, with each form changed first. */
  static void read(
      List<RequestChunk> chunks, UnaryOperator<RequestForm> change, Consumer<HttpRequest> requests)
      throws IOException {
    RowCodec<RequestForm> codec = new RowCodec<>(FORMS);
    List<Reader> readers = new ArrayList<>();
    try (Closeable all = () -> IOUtils.close(readers.toArray(Closeable[]::new))) {
      PriorityQueue<Reader> open =
          new PriorityQueue<>((one, other) -> compare(one.form, other.form));
      for (RequestChunk chunk : chunks) {
        readers.add(new Reader(chunk.file, codec));
      }
      for (Reader reader : readers) {
        if (reader.next()) {
          open.add(reader);
        }
      }
      while (!open.isEmpty()) {
        Cancellation.check();
        Reader reader = open.remove();
        byte[] rows = reader.bytes();
        Rows.read(change.apply(reader.form), rows, rows.length, requests);
        if (reader.next()) {
          open.add(reader);
        }
      }
    }
  }

  private static final class Reader implements Closeable {
    private final DataInputStream in;
    private final RowCodec<RequestForm> codec;
    private int left;

    @SuppressWarnings("NullAway.Init") // Not before next().
    RequestForm form;

    Reader(Location file, RowCodec<RequestForm> codec) throws IOException {
      this.codec = codec;
      in = new DataInputStream(new FastBufferedInputStream(file.file().open(), 1 << 16));
      left = in.readInt();
    }

    boolean next() throws IOException {
      if (left-- == 0) {
        return false;
      }
      form = codec.decode(bytes(), 0);
      return true;
    }

    byte[] bytes() throws IOException {
      byte[] bytes = new byte[in.readInt()];
      in.readFully(bytes);
      return bytes;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}

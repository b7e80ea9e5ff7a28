package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.trace.BadLine;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the objects of a JSON array, bare or under {@code "statements"}, however it is laid out in
 * lines. It frames them itself, so that one malformed or huge object costs only that object.
 * Records are numbered in place of lines.
 */
final class JsonArrayReader implements LogReader {
  private static final Pattern START =
      Pattern.compile(
          "\\s*(\\{\\s*(\"more\"\\s*:\\s*\"[^\"]*\"\\s*,\\s*)?\"statements\"\\s*:\\s*)?\\[\\s*[{\\]]");

  private final LogFile file;
  private final LineParser parser;

  private JsonArrayReader(LogFile file, LineParser parser) {
    this.file = file;
    this.parser = parser;
  }

  /** A reader of the file's JSON objects, whether they lie in an array or one on each line. */
  static LogReader orLines(LogFile file, LineParser parser, Consumer<String> assumptions) {
    return isArray(file)
        ? new JsonArrayReader(file, parser)
        : new TextReader(file, parser, assumptions);
  }

  /** The file's first objects, as text. */
  static List<String> sample(LogFile file) throws IOException {
    if (!isArray(file)) {
      return file.sample();
    }
    List<String> objects = new ArrayList<>();
    try (Frames frames = new Frames(file)) {
      while (objects.size() < 100 && frames.next()) {
        objects.add(frames.object.toString(UTF_8));
      }
    }
    return objects;
  }

  private static boolean isArray(LogFile file) {
    return START.matcher(file.headText()).lookingAt();
  }

  @Override
  public void read(FilePart part, LineSink sink) throws IOException {
    try (Frames frames = new Frames(file)) {
      for (long record = 1; frames.next(); record++) {
        String text = frames.object.toString(UTF_8);
        LineSink.Demand demand = sink.begin(record, text.hashCode());
        if (demand == LineSink.Demand.STOP) {
          return;
        }
        if (demand == LineSink.Demand.PARSE) {
          sink.parse(
              record,
              () ->
                  frames.object.size() > Lines.LONGEST
                      ? new BadLine("the record is longer than 1 MiB")
                      : parser.parse(text));
        }
      }
      if (frames.damage != null) {
        sink.damaged(frames.damage);
      }
    }
  }

  private static final class Frames implements Closeable {
    final ByteArrayOutputStream object = new ByteArrayOutputStream();
    @Nullable String damage;

    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private int at;
    private int limit;
    private boolean inArray;

    Frames(LogFile file) throws IOException {
      in = file.text();
    }

    boolean next() throws IOException {
      object.reset();
      int depth = 0;
      boolean inString = false;
      boolean escaped = false;
      for (int c = read(); c >= 0; c = read()) {
        if (inString) {
          inString = escaped || c != '"';
          escaped = !escaped && c == '\\';
        } else if (c == '"') {
          inString = true;
        } else if (depth == 0 && (c == '[' || c == ']')) {
          inArray = c == '[';
        } else if (inArray && (c == '{' || c == '}')) {
          depth = Math.max(0, depth + (c == '{' ? 1 : -1));
        }
        if ((depth > 0 || object.size() > 0) && object.size() <= Lines.LONGEST) {
          object.write(c);
        }
        if (depth == 0 && object.size() > 0) {
          return true;
        }
      }
      if (inArray && damage == null) {
        damage = "the JSON array is cut short";
      }
      return object.size() > 0;
    }

    private int read() throws IOException {
      while (at == limit && damage == null) {
        try {
          limit = in.read(buffer);
          at = 0;
        } catch (DamagedFileException e) {
          damage = e.getMessage();
        }
      }
      return at < limit ? buffer[at++] & 0xff : -1;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}

package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.trace.Cancellation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a JSON array, however it is laid out in lines. It may be bare, or that of an xAPI
 * query, an Azure export or an Elasticsearch response. The objects are framed here, so that a
 * malformed or huge one costs only itself.
 */
final class JsonRecords implements Records {
  private static final Pattern START =
      Pattern.compile(
          "(?s)\\s*+(\\{\\s*(\"more\"\\s*:\\s*\"[^\"]*\"\\s*,\\s*)?\"(statements|[rR]ecords)\"\\s*:\\s*|\\{\\s*(?=\"(took|_scroll_id|hits)\").{0,4000}?\"hits\"\\s*:\\s*)?\\[\\s*[{\\]]");

  private final ByteArrayOutputStream object = new ByteArrayOutputStream();
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private @Nullable String damage;
  private int at;
  private int limit;
  private boolean inArray;
  private long number;

  JsonRecords(InputStream in) {
    this.in = in;
  }

  static boolean isArray(String head) {
    return START.matcher(head).lookingAt();
  }

  @Override
  public boolean next() throws IOException {
    object.reset();
    number++;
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
      if ((depth > 0 || object.size() > 0) && object.size() <= LONGEST) {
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

  @Override
  public long number() {
    return number;
  }

  @Override
  public int checksum() {
    return text().hashCode();
  }

  @Override
  public String text() {
    return object.toString(UTF_8);
  }

  @Override
  public boolean isTooLong() {
    return object.size() > LONGEST;
  }

  @Override
  public boolean isCut() {
    return damage != null;
  }

  @Override
  public @Nullable String damage() {
    return damage;
  }

  @Override
  public long legacyLines() {
    return 0;
  }

  @Override
  public boolean startsWith(char ascii) {
    return ascii == '{';
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private int read() throws IOException {
    while (at == limit && damage == null) {
      Cancellation.check();
      try {
        limit = in.read(buffer);
        at = 0;
      } catch (DamagedFileException e) {
        damage = e.getMessage();
      }
    }
    return at < limit ? buffer[at++] & 0xff : -1;
  }
}

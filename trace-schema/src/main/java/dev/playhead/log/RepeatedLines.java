package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.RequestForm;
import dev.playhead.trace.Stems;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads an access log's line by one before it that differs only in its numbers: the time, the
 * number of the file, the bytes and a time taken at the end. Most lines have one, since a player
 * asks for segment after segment. A line is remembered only if the full parser found those same
 * numbers, so this changes no result.
 */
final class RepeatedLines {
  private static final int MOST_REMEMBERED = 1 << 14;
  private static final int TIME_LENGTH = "01/Jan/2024:00:00:00 +0000".length();
  private static final int LONGEST_NUMBER = 18;

  /**
   * Where so many lines in a row have no like, something else varies, and looking only costs time.
   */
  private static final int MOST_MISSES = 20_000;

  private final HttpRequests requests;
  private final @Nullable Seen[] table = new Seen[4 * MOST_REMEMBERED];
  private int remembered;
  private int misses;

  // The places in the line at hand. The file's number is empty where it has none.
  private int time;
  private int numberFrom;
  private int numberTo;
  private int sentFrom;
  private int sentTo;
  private int elapsed;
  private int hash;
  private long number;
  private long sent;
  private long elapsedMicros;

  /** A line without those numbers, with the number of digits in its file's. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Seen(int hash, int digits, byte[] rest, RequestForm form) {}

  RepeatedLines(HttpRequests requests) {
    this.requests = requests;
  }

  LineOutcome read(Slice line, Supplier<LineOutcome> parser) {
    if (misses > MOST_MISSES || !findNumbers(line)) {
      return parser.get();
    }
    int slot = hash & (table.length - 1);
    for (Seen seen = table[slot]; seen != null; seen = table[slot]) {
      if (seen.hash == hash && seen.digits == numberTo - numberFrom && isRest(line, seen.rest)) {
        misses = 0;
        HttpRequest request = request(line, seen.form);
        return request != null ? request : parser.get();
      }
      slot = (slot + 1) & (table.length - 1);
    }
    misses++;
    LineOutcome outcome = parser.get();
    // The bytes can change what a partial response is for.
    if (outcome instanceof HttpRequest request
        && request.form().status() != 206
        && isSame(request, line)) {
      table[slot] = new Seen(hash, numberTo - numberFrom, rest(line), request.form());
      if (++remembered == MOST_REMEMBERED) {
        Arrays.fill(table, null);
        remembered = 0;
      }
    }
    return outcome;
  }

  private boolean isSame(HttpRequest parsed, Slice line) {
    // A 304, whose bytes do not count, may have logged none by chance. A glued line has other
    // fields.
    return parsed.form().status() != 304
        && line.indexOf('[', time - line.from) < 0
        && parsed.equals(request(line, parsed.form()));
  }

  /** Null if its time is none. */
  private @Nullable HttpRequest request(Slice line, RequestForm form) {
    try {
      return new HttpRequest(
          form,
          requests.micros(new Slice(line.bytes, time, time + TIME_LENGTH)),
          elapsedMicros,
          number,
          sent,
          0,
          null,
          0);
    } catch (BadLine e) {
      return null;
    }
  }

  /** Whether it is like {@code client [time] "GET url protocol" 200 bytes rest}. */
  private boolean findNumbers(Slice line) {
    byte[] bytes = line.bytes;
    time = Slice.indexOf(bytes, (byte) '[', line.from, line.to) + 1;
    int url = time + TIME_LENGTH + "] \"GET ".length();
    int quote = time == 0 || url >= line.to ? -1 : Slice.indexOf(bytes, (byte) '"', url, line.to);
    int protocol = quote - " HTTP/1.1".length();
    sentFrom = quote + "\" 200 ".length();
    if (protocol <= url || sentFrom >= line.to) {
      return false;
    }
    for (sentTo = sentFrom, sent = 0; sentTo < line.to && isDigit(bytes[sentTo]); sentTo++) {
      sent = 10 * sent + bytes[sentTo] - '0';
    }
    int query = Slice.indexOf(bytes, (byte) '?', url, protocol);
    int name = query < 0 ? protocol : query;
    while (name > url && bytes[name] != '/') {
      name--;
    }
    Slice file = new Slice(bytes, name, query < 0 ? protocol : query);
    Stems.Place place = Stems.find(file);
    numberFrom = name + (place == null ? 0 : place.from());
    numberTo = name + (place == null ? 0 : place.to());
    number = place == null ? Stems.NO_NUMBER : Digits.value(file, place.from(), place.to());
    findElapsed(line);
    hash =
        31 * (31 * Slice.hash(bytes, line.from, time) + Slice.hash(bytes, url, numberFrom))
            + Slice.hash(bytes, numberTo, sentFrom)
            + Slice.hash(bytes, Math.max(sentTo, elapsed - 24), elapsed);
    return sentTo > sentFrom && sentTo - sentFrom <= LONGEST_NUMBER;
  }

  /** As nginx writes it, after a space and with three decimals. */
  private void findElapsed(Slice line) {
    int point = line.to - 4;
    int from = point;
    while (from > sentTo + 1 && point - from < 5 && isDigit(line.bytes[from - 1])) {
      from--;
    }
    long millis =
        from < point && line.bytes[point] == '.' && line.bytes[from - 1] == ' '
            ? Digits.value(line, point + 1 - line.from, line.length())
            : -1;
    elapsed = millis < 0 ? line.to : from;
    elapsedMicros =
        millis < 0
            ? HttpRequest.UNKNOWN
            : 1000 * (1000 * Digits.value(line, from - line.from, point - line.from) + millis);
  }

  private byte[] rest(Slice line) {
    ByteArrayOutputStream rest = new ByteArrayOutputStream(line.length());
    rest.write(line.bytes, line.from, time - line.from);
    rest.write(line.bytes, time + TIME_LENGTH, numberFrom - time - TIME_LENGTH);
    rest.write(line.bytes, numberTo, sentFrom - numberTo);
    rest.write(line.bytes, sentTo, elapsed - sentTo);
    return rest.toByteArray();
  }

  private boolean isRest(Slice line, byte[] rest) {
    int second = time - line.from;
    int third = second + numberFrom - time - TIME_LENGTH;
    int fourth = third + sentFrom - numberTo;
    return rest.length == fourth + elapsed - sentTo
        && Arrays.equals(line.bytes, line.from, time, rest, 0, second)
        && Arrays.equals(line.bytes, time + TIME_LENGTH, numberFrom, rest, second, third)
        && Arrays.equals(line.bytes, numberTo, sentFrom, rest, third, fourth)
        && Arrays.equals(line.bytes, sentTo, elapsed, rest, fourth, rest.length);
  }

  private static boolean isDigit(byte letter) {
    return letter >= '0' && letter <= '9';
  }
}

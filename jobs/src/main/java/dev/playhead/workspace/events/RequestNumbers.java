package dev.playhead.workspace.events;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Request;
import java.util.List;
import java.util.Objects;

/** The cells in which a player's next {@link Request} differs from its last. */
final class RequestNumbers {
  static final int TIME = 0;
  static final int LINE = 1;
  static final int BLOCK = 2;
  static final int BYTES = 3;
  static final int OFFSET = 4;
  static final int OBJECT = 5;

  static final List<String> COLUMNS = List.of("time", "line", "block", "bytes", "offset", "object");

  private RequestNumbers() {}

  static void fill(long[] numbers, Request request) {
    numbers[TIME] = request.timeMicros();
    numbers[LINE] = request.line();
    numbers[BLOCK] = request.block();
    numbers[BYTES] = request.bytes();
    numbers[OFFSET] = request.offset() == null ? 0 : request.offset();
    numbers[OBJECT] = requireNonNull(request.object());
  }

  /** Whether two requests for one video agree in all other cells. */
  static boolean areAlike(Request one, Request other) {
    return Objects.equals(one.loggedKey(), other.loggedKey())
        && one.rendition().equals(other.rendition())
        && Objects.equals(one.session(), other.session())
        && one.blocks() == other.blocks()
        && one.opensSession() == other.opensSession()
        && Objects.equals(one.server(), other.server())
        && Objects.equals(one.cacheHit(), other.cacheHit())
        && one.input() == other.input()
        && Objects.equals(one.version(), other.version())
        && Objects.equals(one.piece(), other.piece())
        && (one.offset() == null) == (other.offset() == null)
        && Objects.equals(one.client(), other.client())
        && Objects.equals(one.advisedKey(), other.advisedKey());
  }
}

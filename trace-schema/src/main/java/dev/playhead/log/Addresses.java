package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.trace.Digits;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Clients' addresses as logs write them. No name is ever looked up. */
final class Addresses {
  /** An address without a port. */
  static final String BARE =
      "(?:\\d{1,3}(?:\\.\\d{1,3}){3}|(?=[\\da-fA-F]*+:[\\da-fA-F]*+:)(?!\\d\\d:\\d\\d:\\d\\d(?![\\w:]))[\\da-fA-F:.]{2,45}+)";

  /** One address, perhaps with a port, and whatever proxies added. */
  static final String LIST = "\\[?" + BARE + "\\]?(?::\\d+)?(?:\\s*,.*)?";

  private static final Pattern ADDRESS = Pattern.compile(BARE);

  private Addresses() {}

  /** The first of a list, without its port. Null if a proxy withheld it. */
  static @Nullable String first(@Nullable String list) {
    if (list == null) {
      return null;
    }
    int comma = list.indexOf(',');
    String address = (comma < 0 ? list : list.substring(0, comma)).strip();
    int colon = address.lastIndexOf(':');
    if (address.startsWith("[") && address.indexOf(']') > 0) {
      return address.substring(1, address.indexOf(']'));
    }
    if (colon > 0
        && address.lastIndexOf('.', colon) > 0
        && Digits.value(address, colon + 1, address.length()) >= 0) {
      return address.substring(0, colon);
    }
    return address.isEmpty() || address.equals("-") || address.equalsIgnoreCase("unknown")
        ? null
        : address;
  }

  /**
   * Tests for a range such as {@code 10.0.0.0/8}, or for one address. Empty if the text is neither.
   */
  static Optional<Predicate<String>> range(String text) {
    String[] halves = text.split("/", 2);
    Optional<byte[]> network = bytes(halves[0]);
    if (network.isEmpty()) {
      return Optional.empty();
    }
    int width = Byte.SIZE * network.get().length;
    long bits = halves.length == 1 ? width : Digits.value(halves[1], 0, halves[1].length());
    if (bits < 0 || bits > width) {
      throw new InputException(
          "'" + text + "' is no range of addresses. Write one as 10.0.0.0/8 or 2001:db8::/32.");
    }
    Function<byte[], BigInteger> prefix =
        address -> new BigInteger(1, address).shiftRight(width - (int) bits);
    BigInteger wanted = prefix.apply(network.get());
    return Optional.of(
        address ->
            bytes(address)
                .filter(bytes -> Byte.SIZE * bytes.length == width)
                .map(prefix)
                .filter(wanted::equals)
                .isPresent());
  }

  private static Optional<byte[]> bytes(String text) {
    if (!ADDRESS.matcher(text).matches()) {
      return Optional.empty();
    }
    try {
      // Within brackets, Java takes only a literal.
      return Optional.of(
          InetAddress.getAllByName(text.contains(":") ? "[" + text + "]" : "[::ffff:" + text + "]")[
              0]
              .getAddress());
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }
}

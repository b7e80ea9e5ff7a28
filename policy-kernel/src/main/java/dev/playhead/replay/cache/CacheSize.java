package dev.playhead.replay.cache;

import dev.playhead.api.InputException;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.trace.Units;
import java.io.Serializable;
import java.math.BigDecimal;

/**
 * A size as the user typed it: {@code 5000} blocks, {@code 4GiB}, or {@code 1%} of the footprint.
 */
public record CacheSize(String text, Kind kind, BigDecimal amount) implements Serializable {
  /** Far beyond any cache, and small enough that policies can add capacities. */
  private static final BigDecimal LARGEST = BigDecimal.valueOf(1L << 60);

  /** What the amount counts. */
  public enum Kind {
    BLOCKS,
    BYTES,
    PERCENT
  }

  public static CacheSize parse(String typed) {
    String text = typed.strip();
    Units.Quantity quantity = Units.quantity(text).orElseThrow(() -> invalid(text));
    if (quantity.unit().equals("%")) {
      return new CacheSize(text, Kind.PERCENT, quantity.amount());
    }
    if (quantity.unit().isEmpty()) {
      if (quantity.amount().stripTrailingZeros().scale() > 0) {
        throw invalid(text);
      }
      return new CacheSize(text, Kind.BLOCKS, quantity.amount());
    }
    try {
      return new CacheSize(text, Kind.BYTES, BigDecimal.valueOf(Units.bytes(text)));
    } catch (InputException e) {
      throw invalid(text);
    }
  }

  /** A share is one of the footprint's bytes, rounded down. */
  public Capacity resolve(Footprint footprint) {
    BigDecimal exact =
        kind == Kind.PERCENT
            ? amount.movePointLeft(2).multiply(BigDecimal.valueOf(footprint.bytes()))
            : amount;
    return new Capacity(exact.min(LARGEST).longValue(), kind != Kind.BLOCKS);
  }

  private static InputException invalid(String text) {
    return new InputException(
        "'"
            + text
            + "' is not a cache size. Give a count of blocks (5000), bytes with a unit (4GiB) or a"
            + " share of the footprint (1%).");
  }
}

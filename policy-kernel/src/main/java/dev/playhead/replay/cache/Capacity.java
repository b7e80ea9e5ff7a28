package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Footprint;
import java.io.Serializable;
import java.math.BigInteger;

/** What one cache holds, as a count of blocks or of bytes. */
public record Capacity(long amount, boolean inBytes) implements Serializable {
  public static Capacity ofBlocks(long blocks) {
    return new Capacity(blocks, false);
  }

  public static Capacity ofBytes(long bytes) {
    return new Capacity(bytes, true);
  }

  /** One of {@code shards} parts that add up to this capacity. */
  public Capacity shard(int index, int shards) {
    return new Capacity(amount / shards + (index < amount % shards ? 1 : 0), inBytes);
  }

  /** The bytes that it holds, taking blocks to be of the footprint's mean size. */
  public long bytes(Footprint footprint) {
    return inBytes
        ? amount
        : Math.round((double) amount * footprint.bytes() / Math.max(1, footprint.blocks()));
  }

  /** The blocks that it holds, taking them to be of the footprint's mean size. */
  public long blocks(Footprint footprint) {
    return inBytes
        ? BigInteger.valueOf(amount)
            .multiply(BigInteger.valueOf(footprint.blocks()))
            .divide(BigInteger.valueOf(Math.max(1, footprint.bytes())))
            .longValue()
        : amount;
  }
}

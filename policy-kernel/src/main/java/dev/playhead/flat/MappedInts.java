package dev.playhead.flat;

import java.nio.ByteOrder;
import java.nio.IntBuffer;

/** An array of integers outside the heap, in a {@link MappedScratch}. A small one stays on it. */
public final class MappedInts {
  private static final int PART_BITS = 28;
  private static final int PART = 1 << PART_BITS;
  private static final int MOST_ON_HEAP = 1 << 20;

  private final IntBuffer[] parts;

  public MappedInts(int size) {
    parts = new IntBuffer[size / PART + 1];
    for (int part = 0; part < parts.length; part++) {
      int length = Math.min(PART, size - part * PART);
      parts[part] =
          size <= MOST_ON_HEAP
              ? IntBuffer.allocate(length)
              : MappedScratch.allocate(Integer.BYTES * length)
                  .order(ByteOrder.nativeOrder())
                  .asIntBuffer();
    }
  }

  public int get(int index) {
    return parts[index >>> PART_BITS].get(index & (PART - 1));
  }

  public void set(int index, int value) {
    parts[index >>> PART_BITS].put(index & (PART - 1), value);
  }
}

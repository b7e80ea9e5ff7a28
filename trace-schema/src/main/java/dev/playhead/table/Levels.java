package dev.playhead.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;

/**
 * The small numbers of one Parquet page: its definition or repetition levels, or its indexes into
 * the dictionary.
 */
final class Levels {
  private int[] values = new int[64];
  private int count;

  void add(int value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 2 * count);
    }
    values[count++] = value;
  }

  int count() {
    return count;
  }

  /** Encodes the numbers as runs and packed bits, and forgets them. */
  BytesInput drain(int bits) throws IOException {
    int length = count;
    count = 0;
    if (bits == 0 || length == 0) {
      return BytesInput.empty();
    }
    // Most columns are all null or never null, which is one run.
    if (Arrays.equals(values, 1, length, values, 0, length - 1)) {
      ByteArrayOutputStream run = new ByteArrayOutputStream();
      BytesUtils.writeUnsignedVarInt(length << 1, run);
      BytesUtils.writeIntLittleEndianPaddedOnBitWidth(run, values[0], bits);
      return BytesInput.from(run);
    }
    try (RunLengthBitPackingHybridEncoder encoder =
        new RunLengthBitPackingHybridEncoder(
            bits, 1024, 1 << 20, HeapByteBufferAllocator.getInstance())) {
      for (int i = 0; i < length; i++) {
        encoder.writeInt(values[i]);
      }
      return BytesInput.from(encoder.toBytes().toInputStream().readAllBytes());
    }
  }
}

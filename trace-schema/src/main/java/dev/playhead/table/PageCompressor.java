package dev.playhead.table;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * Zstandard with one context for a whole file, where Parquet's own codec sets one up for each page.
 */
@SuppressWarnings("deprecation") // The only form that the Parquet of Spark 3.5 has.
final class PageCompressor extends CodecFactory.BytesCompressor {
  private final ZstdCompressCtx context = new ZstdCompressCtx().setLevel(1);
  private final FastByteArrayOutputStream plain = new FastByteArrayOutputStream();
  private byte[] packed = ByteArrays.EMPTY_ARRAY;

  @Override
  public BytesInput compress(BytesInput page) throws IOException {
    plain.reset();
    page.writeAllTo(plain);
    packed = ByteArrays.grow(packed, (int) Zstd.compressBound(plain.length));
    // As with Parquet's own codecs, the result is good until the next page.
    return BytesInput.from(
        packed,
        0,
        context.compressByteArray(packed, 0, packed.length, plain.array, 0, plain.length));
  }

  @Override
  public CompressionCodecName getCodecName() {
    return CompressionCodecName.ZSTD;
  }

  @Override
  public void release() {
    context.close();
  }
}

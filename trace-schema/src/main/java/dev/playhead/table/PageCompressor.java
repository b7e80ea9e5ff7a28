package dev.playhead.table;

import com.github.luben.zstd.ZstdCompressCtx;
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

  @Override
  public BytesInput compress(BytesInput page) throws IOException {
    return BytesInput.from(context.compress(page.toByteArray()));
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

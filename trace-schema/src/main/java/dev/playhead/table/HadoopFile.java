package dev.playhead.table;

import java.io.IOException;
import java.util.OptionalLong;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.SeekableInputStream;

/**
 * A file on a given file system, for Parquet to read or write.
 *
 * @param knownBytes its length if a listing has told it, which saves an object store a request
 */
public record HadoopFile(FileSystem system, Path path, OptionalLong knownBytes) {
  public HadoopFile(FileSystem system, Path path) {
    this(system, path, OptionalLong.empty());
  }

  public FSDataInputStream open() throws IOException {
    return knownBytes.isEmpty() || system instanceof LocalFiles
        ? system.open(path)
        : FutureIO.awaitFuture(
            system
                .openFile(path)
                .opt("fs.option.openfile.length", Long.toString(knownBytes.getAsLong()))
                .build());
  }

  public InputFile input() throws IOException {
    long length =
        knownBytes.isPresent() ? knownBytes.getAsLong() : system.getFileStatus(path).getLen();
    return new InputFile() {
      @Override
      public long getLength() {
        return length;
      }

      @Override
      public SeekableInputStream newStream() throws IOException {
        FSDataInputStream stream = open();
        return new DelegatingSeekableInputStream(stream) {
          @Override
          public long getPos() throws IOException {
            return stream.getPos();
          }

          @Override
          public void seek(long position) throws IOException {
            stream.seek(position);
          }
        };
      }

      @Override
      public String toString() {
        return path.toString();
      }
    };
  }

  FSDataOutputStream create() throws IOException {
    return system.create(path, false, 1 << 16);
  }

  /** For Parquet to write to. */
  static OutputFile output(FSDataOutputStream created) {
    return new OutputFile() {
      @Override
      public PositionOutputStream create(long blockSizeHint) {
        return HadoopStreams.wrap(created);
      }

      @Override
      public PositionOutputStream createOrOverwrite(long blockSizeHint) {
        return create(blockSizeHint);
      }

      @Override
      public boolean supportsBlockSize() {
        return false;
      }

      @Override
      public long defaultBlockSize() {
        return 0;
      }
    };
  }
}

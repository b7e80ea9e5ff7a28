package dev.playhead.workspace;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.StreamCorruptedException;
import java.util.Optional;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;

/**
 * Java objects in the files of a cache. Only the build that wrote one reads it. Workspaces get
 * shared, so reading makes nothing but Playhead's own values and plain collections.
 */
public final class ObjectFiles {
  private static final ObjectInputFilter VALUES =
      ObjectInputFilter.Config.createFilter(
          "dev.playhead.**;"
              + LongArrayList.class.getPackageName().replace(".longs", ".**")
              + ";org.roaringbitmap.*;java.lang.*;java.util.*;!*");

  private ObjectFiles() {}

  public static void write(Location file, Serializable value) throws IOException {
    write(file.create(), value);
  }

  /** Closes the stream. */
  public static void write(OutputStream file, Serializable value) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(
            new BufferedOutputStream(new ZstdOutputStreamNoFinalizer(file, 1), 1 << 16))) {
      out.writeObject(value);
    }
  }

  public static <T> T read(Location file, Class<T> type) throws IOException {
    byte[] bytes = file.read();
    try (InputStream source = new ZstdInputStreamNoFinalizer(new ByteArrayInputStream(bytes));
        ObjectInputStream in =
            new ClassLoaderObjectInputStream(
                ObjectFiles.class.getClassLoader(), new BufferedInputStream(source, 1 << 16))) {
      in.setObjectInputFilter(VALUES);
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException | ClassCastException e) {
      StreamCorruptedException damage =
          new StreamCorruptedException(file + " is damaged. Delete the folder " + Workspace.CACHE);
      damage.addSuppressed(e);
      throw damage;
    }
  }

  /** Empty if the file is missing, or if a crash has cut it short. */
  public static <T> Optional<T> find(Location file, Class<T> type) throws IOException {
    try {
      return Optional.of(read(file, type));
    } catch (FileNotFoundException | StreamCorruptedException e) {
      return Optional.empty();
    }
  }
}

package dev.playhead.workspace;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The operating system's lock on a file. It dies with its process, so nobody waits for a lease. */
final class LocalLock implements Closeable {
  /** Closing any channel on a file drops the process's lock on it, so each is opened only once. */
  private static final Set<java.nio.file.Path> HELD = ConcurrentHashMap.newKeySet();

  private final java.nio.file.Path path;
  private final FileChannel channel;

  private LocalLock(java.nio.file.Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** Null if another holds it. */
  static @Nullable LocalLock tryAcquire(Location file) throws IOException {
    java.nio.file.Path path =
        new File(file.parent().uri().getPath()).toPath().toRealPath().resolve(file.name());
    if (!HELD.add(path)) {
      return null;
    }
    FileChannel channel = null;
    LocalLock lock = null;
    try {
      channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lock = channel.tryLock() == null ? null : new LocalLock(path, channel);
      return lock;
    } finally {
      if (lock == null) {
        try (FileChannel unused = channel) {
          // Closing is all there is to do.
        } finally {
          HELD.remove(path);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      HELD.remove(path);
    }
  }
}

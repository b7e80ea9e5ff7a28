package dev.playhead.workspace;

import dev.playhead.api.InputException;
import dev.playhead.context.Progress;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/**
 * Lets one command at a time write a workspace. On a local disk it is the operating system's lock,
 * which dies with its process. Elsewhere it is a file that its holder rewrites while it lives.
 */
final class WriteLock {
  private static final long RENEW_MILLIS = 10_000;
  private static final long STALE_MILLIS = 120_000;

  /** Closing any channel on a file drops the process's lock on it, so each is opened only once. */
  private static final Set<URI> HELD = ConcurrentHashMap.newKeySet();

  private WriteLock() {}

  static Closeable acquire(Location file, double waitSeconds, Progress progress)
      throws IOException {
    long deadline = System.nanoTime() + (long) (waitSeconds * 1e9);
    for (int attempt = 0; ; attempt++) {
      Closeable lock = tryAcquire(file);
      if (lock != null) {
        return lock;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new InputException(
            "Another command is writing "
                + file.parent().parent()
                + ". Run this one when it has finished, or raise workspace.lock-wait.");
      }
      if (attempt == 0) {
        progress.step("Waiting for another command that is writing this workspace");
      }
      LockSupport.parkNanos(200_000_000);
    }
  }

  private static @Nullable Closeable tryAcquire(Location file) throws IOException {
    if (!HELD.add(file.uri())) {
      return null;
    }
    Closeable lock = null;
    try {
      if (!file.system().mkdirs(file.parent().path())) {
        throw new InputException(
            "Cannot write to "
                + file.parent().parent()
                + ". Choose a folder that you may write to.");
      }
      lock = file.isLocal() ? tryLocal(file) : tryLease(file);
    } finally {
      if (lock == null) {
        HELD.remove(file.uri());
      }
    }
    Closeable held = lock;
    return held == null
        ? null
        : () -> {
          try (held) {
            // Closing is all there is to do.
          } finally {
            HELD.remove(file.uri());
          }
        };
  }

  private static @Nullable Closeable tryLocal(Location file) throws IOException {
    FileChannel channel =
        FileChannel.open(
            new File(file.uri().getPath()).toPath(),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    if (channel.tryLock() != null) {
      return channel;
    }
    channel.close();
    return null;
  }

  private static @Nullable Closeable tryLease(Location file) throws IOException {
    FileSystem system = file.system();
    if (file.exists()
        && System.currentTimeMillis() - system.getFileStatus(file.path()).getModificationTime()
            > STALE_MILLIS) {
      file.delete();
    }
    try {
      system.create(file.path(), false).close();
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException e) {
      return null;
    }
    ScheduledExecutorService renewer = Executors.newSingleThreadScheduledExecutor();
    var unused =
        renewer.scheduleAtFixedRate(
            () -> renew(file), RENEW_MILLIS, RENEW_MILLIS, TimeUnit.MILLISECONDS);
    return () -> {
      renewer.shutdownNow();
      file.delete();
    };
  }

  private static void renew(Location file) {
    try {
      file.system().create(file.path(), true).close();
    } catch (IOException e) {
      // The next renewal tries again, long before the lease goes stale.
    }
  }
}

package dev.playhead.workspace;

import dev.playhead.api.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The right to commit to a workspace, as an entry in its {@link CommitLog}. It passes to the next
 * writer when it is released, or when its owner has died: on a local disk the operating system
 * tells that, and elsewhere a heartbeat that has been silent for the length of the lease.
 */
final class WriteLock implements Closeable {
  private static final int BEATS_PER_LEASE = 10;

  private final Location root;
  private final CommitLog log;
  private final CommitLog.Owner owner;
  private final Closeable liveness;
  private long number;
  private CommitLog.Entry entry;

  /** A commit failed on the way. Whether it counts is for the next writer to find out. */
  private boolean inDoubt;

  private WriteLock(
      Location root, CommitLog.Owner owner, CommitLog.Entry entry, @Nullable LocalLock local) {
    this.root = root;
    this.owner = owner;
    this.entry = entry;
    log = new CommitLog(root);
    number = owner.number();
    liveness = local != null ? local : heartbeat(log, owner);
  }

  /** Takes the lock and finishes what earlier writers left. Null if another holds it. */
  static @Nullable WriteLock tryAcquire(Location root, long leaseMillis) throws IOException {
    Location folder = root.child(Workspace.PRIVATE);
    if (root.isLocal() && !folder.system().mkdirs(folder.path())) {
      throw new InputException(
          "Cannot write to " + root + ". Choose a folder that you may write to.");
    }
    LocalLock local = root.isLocal() ? LocalLock.tryAcquire(folder.child("lock")) : null;
    if (root.isLocal() && local == null) {
      return null;
    }
    WriteLock lock = null;
    try {
      lock = tryEnter(root, leaseMillis, local);
    } finally {
      if (lock == null && local != null) {
        local.close();
      }
    }
    if (lock != null) {
      lock.recover();
    }
    return lock;
  }

  /** The state of the workspace that this writer builds on. */
  CommitLog.Entry entry() {
    return entry;
  }

  /** Where this writer's files wait for its commit, as a path below the workspace. */
  String staging() {
    return Workspace.STAGING + "/" + owner.number();
  }

  /** Commits, once for each lock. {@code manifest} is the new one's JSON, or null if it stays. */
  void commit(Commit commit, byte @Nullable [] manifest) throws IOException {
    for (Commit.Move move : commit.added()) {
      root.child(move.from()).force();
    }
    if (manifest != null) {
      // Under the owner's own number, it cannot replace that of a writer who has taken over.
      write(log.manifest(owner.number()), manifest);
    }
    inDoubt = true;
    advance(
        new CommitLog.Entry(
            owner,
            UUID.randomUUID().toString(),
            manifest == null ? entry.manifest() : owner.number(),
            commit,
            entry.late().after(commit)));
    finish();
  }

  @Override
  public void close() throws IOException {
    try (liveness) {
      if (inDoubt) {
        log.head().entry().late().sweep(root);
      } else if (log.append(number + 1, entry.finished(null))) {
        root.child(staging()).delete();
        log.prune(number + 1, entry);
      }
    }
  }

  private static @Nullable WriteLock tryEnter(
      Location root, long leaseMillis, @Nullable LocalLock local) throws IOException {
    CommitLog log = new CommitLog(root);
    CommitLog.Head head = log.head();
    CommitLog.Entry last = head.entry();
    CommitLog.Owner holder = last.owner();
    boolean held = holder != null || !head.whole();
    if (local == null
        && held
        && System.currentTimeMillis() - head.touchedMillis()
            < (holder != null ? holder.leaseMillis() : leaseMillis)) {
      return null;
    }
    CommitLog.Owner owner =
        new CommitLog.Owner(head.number() + 1, UUID.randomUUID().toString(), leaseMillis);
    Commit unfinished = last.unfinished();
    CommitLog.Entry entry =
        new CommitLog.Entry(
            owner,
            last.state(),
            last.manifest(),
            unfinished,
            local == null && unfinished != null ? last.late().takingOver(unfinished) : last.late());
    return log.append(owner.number(), entry) ? new WriteLock(root, owner, entry, local) : null;
  }

  private void recover() throws IOException {
    inDoubt = true;
    try {
      finish();
      entry.late().sweep(root);
      for (Location folder : root.child(Workspace.STAGING).list()) {
        // A higher number is a writer who has taken over from this one.
        if (folder.name().matches("\\d{1,10}") && Long.parseLong(folder.name()) < owner.number()) {
          folder.delete();
        }
      }
    } catch (IOException | RuntimeException e) {
      liveness.close();
      throw e;
    }
  }

  private void finish() throws IOException {
    Commit commit = entry.unfinished();
    if (commit != null) {
      publishManifest();
      commit.apply(root);
      advance(entry.finished(owner));
    }
    inDoubt = false;
  }

  /**
   * This file alone is replaced under its name. A writer that stalled past its lease may have put
   * an old one over a new one, so it looks again afterwards and mends that.
   */
  private void publishManifest() throws IOException {
    long published = 0;
    for (long latest = entry.manifest();
        latest != published;
        latest = log.head().entry().manifest()) {
      byte[] json = log.manifest(latest).read();
      Location target = root.child(Workspace.MANIFEST);
      if (root.isLocal()) {
        target.write(json);
        target.force();
      } else {
        write(target, json);
      }
      published = latest;
    }
  }

  private void advance(CommitLog.Entry next) throws IOException {
    if (!log.append(number + 1, next)) {
      throw new IOException(
          "Another command took "
              + root
              + " over, since this one was silent for longer than workspace.lease");
    }
    number++;
    entry = next;
  }

  private static void write(Location file, byte[] content) throws IOException {
    try (OutputStream out = file.create()) {
      out.write(content);
    }
    file.force();
  }

  private static Closeable heartbeat(CommitLog log, CommitLog.Owner owner) {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    long period = Math.max(1000, owner.leaseMillis() / BEATS_PER_LEASE);
    var unused =
        timer.scheduleWithFixedDelay(
            () -> {
              try {
                log.beat(owner);
              } catch (IOException e) {
                // The next beat tries again, long before the lease runs out.
              }
            },
            period,
            period,
            TimeUnit.MILLISECONDS);
    return timer::shutdownNow;
  }
}

package dev.playhead.workspace;

import dev.playhead.cli.Commands;
import dev.playhead.context.Context;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A store in memory with the faults of an object store and of HDFS together. Folders are only
 * prefixes. A rename copies and deletes file by file, and so does a delete. A file shows from its
 * creation on, and a copy shows when it is half done.
 */
public final class MemoryStore extends FileSystem {
  private static final Map<String, Bucket> BUCKETS = new ConcurrentHashMap<>();

  private URI uri;

  @SuppressWarnings("ArrayRecordComponent")
  private record Blob(byte[] content, long modifiedMillis) {}

  /** Hears of each operation before it takes effect, and may fail it. */
  public interface Observer {
    void before(String operation, String path) throws IOException;
  }

  /** The files under one authority. */
  public static final class Bucket {
    public final String url = "memory://" + UUID.randomUUID();
    public volatile Observer observer = (operation, path) -> {};
    private final NavigableMap<String, Blob> files = new ConcurrentSkipListMap<>();

    public Bucket() {
      BUCKETS.put(url, this);
    }

    /** The same files an hour later, when every lease has run out. */
    public Bucket later() {
      Bucket copy = new Bucket();
      copy.files.putAll(files);
      copy.age();
      return copy;
    }

    public void age() {
      files.replaceAll((path, blob) -> new Blob(blob.content, blob.modifiedMillis - 3_600_000));
    }

    public void put(String path, byte[] content) {
      files.put(path, new Blob(content, System.currentTimeMillis()));
    }

    public byte[] get(String path) {
      return files.get(path).content;
    }

    public Set<String> paths() {
      return files.keySet();
    }

    private NavigableMap<String, Blob> under(String folder) {
      return files.subMap(folder + "/", true, folder + "0", false);
    }
  }

  /** The shared Spark, with this file system. */
  public static Context context() {
    Commands.CLUSTER
        .spark()
        .hadoopConfiguration()
        .set("fs.memory.impl", MemoryStore.class.getName());
    return Commands.CONTEXT.with("workspace.lock-wait", "0s");
  }

  @Override
  public void initialize(URI name, Configuration configuration) {
    uri = URI.create("memory://" + name.getAuthority());
    setConf(configuration);
  }

  @Override
  public URI getUri() {
    return uri;
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    Blob blob = bucket("open", key(path)).files.get(key(path));
    if (blob == null) {
      throw new FileNotFoundException(path.toString());
    }
    return new FSDataInputStream(new Reader(ByteBuffer.wrap(blob.content)));
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    String key = key(path);
    Bucket bucket = bucket("create", key);
    Blob empty = new Blob(new byte[0], System.currentTimeMillis());
    if (overwrite) {
      bucket.files.put(key, empty);
    } else if (bucket.files.putIfAbsent(key, empty) != null) {
      throw new FileAlreadyExistsException(key);
    }
    return new FSDataOutputStream(
        new ByteArrayOutputStream() {
          private boolean closed;

          @Override
          public void close() throws IOException {
            if (!closed) {
              closed = true;
              bucket("close", key).put(key, toByteArray());
            }
          }
        },
        null);
  }

  @Override
  public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    Bucket bucket = bucket("rename", key(from));
    Map<String, Blob> moved = tree(bucket, key(from));
    if (moved.isEmpty() || bucket.files.containsKey(key(to))) {
      return false;
    }
    for (Map.Entry<String, Blob> file : moved.entrySet()) {
      String target = key(to) + file.getKey().substring(key(from).length());
      byte[] content = file.getValue().content;
      bucket.put(target, Arrays.copyOf(content, content.length / 2));
      bucket("copy", target).put(target, content);
      bucket("delete", file.getKey()).files.remove(file.getKey());
    }
    return true;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    Map<String, Blob> doomed = tree(bucket("list", key(path)), key(path));
    for (String file : doomed.keySet()) {
      if (!recursive && !file.equals(key(path))) {
        throw new IOException(path + " is not empty");
      }
      bucket("delete", file).files.remove(file);
    }
    return !doomed.isEmpty();
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    String folder = key(path);
    Map<String, FileStatus> entries = new TreeMap<>();
    bucket("list", folder)
        .under(folder)
        .forEach(
            (file, blob) -> {
              int slash = file.indexOf('/', folder.length() + 1);
              String name = slash < 0 ? file : file.substring(0, slash);
              entries.put(name, status(name, slash < 0 ? blob : null));
            });
    if (entries.isEmpty()) {
      throw new FileNotFoundException(path.toString());
    }
    return entries.values().toArray(FileStatus[]::new);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    Bucket bucket = bucket("status", key(path));
    Blob blob = bucket.files.get(key(path));
    if (blob == null && bucket.under(key(path)).isEmpty()) {
      throw new FileNotFoundException(path.toString());
    }
    return status(key(path), blob);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) {
    return true;
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path(uri + "/");
  }

  @Override
  public void setWorkingDirectory(Path path) {}

  private Bucket bucket(String operation, String path) throws IOException {
    Bucket bucket = BUCKETS.get(uri.toString());
    bucket.observer.before(operation, path);
    return bucket;
  }

  private static Map<String, Blob> tree(Bucket bucket, String key) {
    Map<String, Blob> files = new TreeMap<>(bucket.under(key));
    files.putAll(bucket.files.subMap(key, true, key, true));
    return files;
  }

  private FileStatus status(String key, Blob file) {
    return new FileStatus(
        file == null ? 0 : file.content.length,
        file == null,
        1,
        1 << 20,
        file == null ? 0 : file.modifiedMillis,
        new Path(uri + key));
  }

  private static String key(Path path) {
    return path.toUri().getPath().replaceFirst("/$", "");
  }

  private static final class Reader extends FSInputStream {
    private final ByteBuffer content;

    Reader(ByteBuffer content) {
      this.content = content;
    }

    @Override
    public void seek(long position) {
      content.position((int) position);
    }

    @Override
    public long getPos() {
      return content.position();
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }

    @Override
    public int read() {
      return content.hasRemaining() ? content.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      int count = Math.min(length, content.remaining());
      content.get(buffer, offset, count);
      return count == 0 && length > 0 ? -1 : count;
    }
  }
}

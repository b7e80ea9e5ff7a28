package dev.playhead.workspace;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.table.HadoopFile;
import dev.playhead.table.LocalFiles;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOConsumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A path with the Hadoop settings that reach it. */
public record Location(URI uri, HadoopSettings hadoop) implements Serializable {
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][\\w+.-]+:/.*");

  private static Location local(File file) {
    return new Location(
        new Path("file", null, file.toPath().toAbsolutePath().normalize().toUri().getPath())
            .toUri(),
        HadoopSettings.NONE);
  }

  /**
   * A path without a scheme is on Hadoop's default file system, which is the local one unless set.
   */
  public static Location of(Context context, String text) {

    boolean configured =
        !context.cluster().defaultFileSystem().startsWith("file:")
            || Location.class.getResource("/core-site.xml") != null;
    if (text.isEmpty()) {
      throw new InputException("A path is empty.");
    }
    if (!configured && !SCHEME.matcher(text).matches()) {
      return local(new File(text));
    }
    HadoopSettings settings = HadoopSettings.of(context.cluster().spark());
    Path path = new Path(text);
    try {
      URI uri = path.getFileSystem(settings.configuration()).makeQualified(path).toUri();
      return new Location(uri, "file".equals(uri.getScheme()) ? HadoopSettings.NONE : settings);
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          "Cannot reach "
              + text
              + ": "
              + e.getMessage()
              + ". A remote file system needs its connector in PLAYHEAD_CLASSPATH or --jars.",
          e);
    }
  }

  /** Equal paths are equal, whichever copy of the settings they have. */
  @Override
  public boolean equals(Object other) {
    return other instanceof Location location && uri.equals(location.uri);
  }

  @Override
  public int hashCode() {
    return uri.hashCode();
  }

  public boolean isLocal() {
    return "file".equals(uri.getScheme());
  }

  public Path path() {
    return new Path(uri);
  }

  public String name() {
    return path().getName();
  }

  public Location child(String name) {
    // The three-part form keeps a colon in the name from being read as a scheme.
    return at(new Path(uri.getScheme(), uri.getAuthority(), uri.getPath() + "/" + name));
  }

  public Location at(Path other) {
    return new Location(other.toUri(), hadoop);
  }

  public Location parent() {
    return at(path().getParent());
  }

  public FileSystem system() throws IOException {
    return isLocal() ? LocalFiles.INSTANCE : FileSystem.get(uri, hadoop.configuration());
  }

  public HadoopFile file() throws IOException {
    return new HadoopFile(system(), path());
  }

  public boolean exists() throws IOException {
    return system().exists(path());
  }

  /** Empty if nothing is there. */
  public Optional<FileStatus> status() throws IOException {
    try {
      return Optional.of(system().getFileStatus(path()));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  public boolean isFolder() throws IOException {
    return status().map(FileStatus::isDirectory).orElse(false);
  }

  /** The folder's entries by name; none if it does not exist. */
  public List<FileStatus> entries() throws IOException {
    try {
      return Arrays.stream(system().listStatus(path()))
          .sorted(Comparator.comparing(entry -> entry.getPath().getName()))
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  public List<Location> list() throws IOException {
    return entries().stream().map(entry -> at(entry.getPath())).toList();
  }

  /** The folder's files, without its subfolders. */
  public List<SizedFile> files() throws IOException {
    return entries().stream()
        .filter(FileStatus::isFile)
        .map(entry -> new SizedFile(at(entry.getPath()), entry.getLen()))
        .toList();
  }

  /** Makes the folder with its parents. */
  public void makeFolder() throws IOException {
    if (!system().mkdirs(path())) {
      throw new IOException("Cannot make the folder " + this);
    }
  }

  /** Opens a new file, or replaces one in place. */
  public OutputStream create() throws IOException {
    return system().create(path(), true, 1 << 16);
  }

  /** Waits until a local file, or a folder's list of names, would outlast a power cut. */
  void force() throws IOException {
    if (isLocal()) {
      try (FileChannel channel = FileChannel.open(new File(uri.getPath()).toPath())) {
        channel.force(true);
      }
    }
  }

  public void delete() throws IOException {
    if (!system().delete(path(), true) && exists()) {
      throw new IOException("Cannot delete " + this);
    }
  }

  public void moveTo(Location target) throws IOException {
    if (!system().rename(path(), target.path())) {
      throw new IOException("Cannot move " + this + " to " + target);
    }
  }

  public byte[] read() throws IOException {
    try (InputStream in = system().open(path())) {
      return in.readAllBytes();
    }
  }

  public void write(byte[] content) throws IOException {
    write(out -> out.write(content));
  }

  /** The file appears whole or not at all, where the file system moves a single file so. */
  public void write(IOConsumer<OutputStream> writer) throws IOException {
    if (isFolder()) {
      throw new InputException(this + " is a folder. Name a file.");
    }
    Location partial = parent().child("." + name() + "." + UUID.randomUUID());
    try {
      try (OutputStream out = partial.create()) {
        writer.accept(out);
      }
      if (!isLocal()) {
        delete();
      }
      partial.moveTo(this);
    } finally {
      partial.delete();
    }
  }

  @Override
  public String toString() {
    return isLocal() ? uri.getPath() : path().toString();
  }
}

package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.log.Archives;
import dev.playhead.workspace.HadoopSettings;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.SizedFile;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.output.ProxyOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Copies what can be read only once, or only in order, to files in a folder. They get names of
 * their own.
 */
record Spool(Location folder) implements Serializable {
  private static final Pattern STANDARD_INPUT = Pattern.compile("-|/dev/stdin");
  private static final Pattern DESCRIPTOR = Pattern.compile("/(dev|proc/self)/fd/\\d+");

  /** Whether the path stands for a stream that only this process can read. */
  static boolean isPipe(String path) {
    if (STANDARD_INPUT.matcher(path).matches() || DESCRIPTOR.matcher(path).matches()) {
      return true;
    }
    try {
      return Files.readAttributes(Path.of(path), BasicFileAttributes.class).isOther();
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  /** Runs the action with a local folder, and then deletes that. */
  static <R> R temporary(IOFunction<Spool, R> action) throws IOException {
    Location folder =
        new Location(
            Files.createTempDirectory(Path.of(System.getProperty("java.io.tmpdir")), "playhead")
                .toUri(),
            HadoopSettings.NONE);
    try {
      return action.apply(new Spool(folder));
    } finally {
      folder.delete();
    }
  }

  RawLog pipe(String path) throws IOException {
    boolean standard = STANDARD_INPUT.matcher(path).matches();
    Location copy = newFile();
    try (InputStream in =
            standard ? CloseShieldInputStream.wrap(System.in) : new FileInputStream(path);
        OutputStream out = copy.create()) {
      return new RawLog(
          standard ? "standard input" : path,
          new SizedFile(copy, IOUtils.copyLarge(in, out)),
          null);
    } catch (FileNotFoundException e) {
      throw new InputException("Cannot read " + e.getMessage() + ".", e);
    }
  }

  /**
   * In order of their names, as the files of a folder are. Damage between members is an empty one
   * that is cut short.
   */
  List<RawLog> members(RawLog archive) throws IOException {
    List<Member> members = new ArrayList<>();
    Archives.unpack(
        archive.name(),
        archive.file().file(),
        archive.file().bytes(),
        new Archives.Members() {
          @Override
          public OutputStream open(String name) throws IOException {
            Member member = new Member(name, newFile());
            members.add(member);
            return member.create();
          }

          @Override
          public void damaged(String name, String reason) {
            if (members.isEmpty() || !members.get(members.size() - 1).name.equals(name)) {
              Uncheck.run(() -> open(name).close());
            }
            members.get(members.size() - 1).damage = reason;
          }
        });
    return members.stream()
        .map(
            member ->
                new RawLog(member.name, new SizedFile(member.copy, member.bytes), member.damage))
        .sorted(Comparator.comparing(RawLog::name))
        .toList();
  }

  private Location newFile() {
    return folder.child("spool").child(UUID.randomUUID().toString());
  }

  private static final class Member {
    final String name;
    final Location copy;
    long bytes;
    @Nullable String damage;

    Member(String name, Location copy) {
      this.name = name;
      this.copy = copy;
    }

    OutputStream create() throws IOException {
      return new ProxyOutputStream(copy.create()) {
        @Override
        protected void afterWrite(int count) {
          bytes += count;
        }
      };
    }
  }
}

package dev.playhead.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.api.InputException;
import dev.playhead.table.HadoopFile;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Units;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * Reads zip and tar archives member by member, within limits. A member's name is only ever a label.
 */
public final class Archives {
  private static final long FREE_BYTES = 64 << 20;
  private static final int MOST_EXPANSION = 500;
  private static final int MOST_MEMBERS = 100_000;

  /** Archives and compressions within each other, so that three of tar.gz fit. */
  private static final int MOST_LAYERS = 6;

  private static final int TAR_BLOCK = 512;
  private static final Pattern HIDDEN = Pattern.compile("(?:^|/)(?:__MACOSX/|\\.(?!\\.?/))");

  private final long packedBytes;
  private final Members members;
  private final long[] bytesByLayer = new long[MOST_LAYERS + 1];
  private int count;

  /** Receives the members, which are named as in {@code logs.zip!march/access.log}. */
  public interface Members {
    OutputStream open(String name) throws IOException;

    /** The member that was opened last is not whole, or else the archive of that name is not. */
    void damaged(String name, String reason);
  }

  private Archives(long packedBytes, Members members) {
    this.packedBytes = packedBytes;
    this.members = members;
  }

  public static boolean isArchive(LogFile file) {
    byte[] head = new byte[Math.min(TAR_BLOCK, file.head().remaining())];
    file.head().get(head);
    return isTar(head) || isZip(head);
  }

  public static void unpack(String name, HadoopFile file, long bytes, Members members)
      throws IOException {
    // A failed read has to fail the task, where damage costs only the rest of the archive.
    try (InputStream in =
        new ProxyInputStream(file.open()) {
          @Override
          protected void handleIOException(IOException e) {
            throw new UncheckedIOException(e);
          }
        }) {
      new Archives(bytes, members).read(name, in, 0);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (InputException e) {
      throw new InputException(name + ": " + e.getMessage(), e);
    }
  }

  static void requireModest(long expanded, long packed) {
    if (expanded > FREE_BYTES + MOST_EXPANSION * packed) {
      throw beyond("expands to over " + MOST_EXPANSION + " times its size");
    }
  }

  private static InputException beyond(String limit) {
    return new InputException("it " + limit + ". If you trust it, unpack it yourself.");
  }

  private static boolean isTar(byte[] head) {
    return new String(head, ISO_8859_1).startsWith("ustar", 257)
        && TarArchiveInputStream.matches(head, head.length);
  }

  /** Spreadsheets are zip files too. */
  private static boolean isZip(byte[] head) {
    String start = new String(head, ISO_8859_1);
    return start.startsWith("PK\3\4")
        && Stream.of("[Content_Types].xml", "_rels/", "xl/", "docProps/", "mimetype")
            .noneMatch(name -> start.startsWith(name, 30));
  }

  private void read(String name, InputStream raw, int layer) {
    if (layer > MOST_LAYERS) {
      throw beyond("has over " + MOST_LAYERS + " archives and compressions within each other");
    }
    InputStream in = new BufferedInputStream(counted(raw, layer), 1 << 16);
    try {
      in.mark(TAR_BLOCK);
      byte[] head = in.readNBytes(TAR_BLOCK);
      in.reset();
      Compression compression =
          Compression.of(Arrays.copyOf(head, Math.min(head.length, Compression.MAGIC_BYTES)));
      if (compression != Compression.NONE) {
        try (InputStream decoded = new Decompressed(compression, in)) {
          read(name, decoded, layer + 1);
        }
      } else if (isZip(head)) {
        list(name, new ZipArchiveInputStream(in, UTF_8.name(), true, true), layer);
      } else if (isTar(head)) {
        list(name, new TarArchiveInputStream(in), layer);
        // A compression's checksum lies at its end.
        in.transferTo(OutputStream.nullOutputStream());
        if (layer == 0 && packedBytes % TAR_BLOCK != 0) {
          throw new EOFException();
        }
      } else {
        copy(name, in);
      }
    } catch (InputException | UncheckedIOException | CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      members.damaged(
          name,
          e instanceof DamagedFileException
              ? String.valueOf(e.getMessage())
              : "the archive is truncated or corrupt");
    }
  }

  private void list(String name, ArchiveInputStream<?> archive, int layer) throws IOException {
    for (ArchiveEntry entry = archive.getNextEntry(); entry != null; ) {
      if (++count > MOST_MEMBERS) {
        throw beyond("has over " + Units.formatCount(MOST_MEMBERS) + " members");
      }
      String member =
          name + "!" + entry.getName().substring(0, Math.min(entry.getName().length(), 1000));
      if (!archive.canReadEntryData(entry)) {
        throw new DamagedFileException(
            "the archive is encrypted, or packed in an unknown way", null);
      }
      CheckedInputStream data =
          new CheckedInputStream(CloseShieldInputStream.wrap(archive), new CRC32());
      boolean link = entry instanceof TarArchiveEntry tar && (tar.isLink() || tar.isSymbolicLink());
      if (!entry.isDirectory() && !link && !HIDDEN.matcher(entry.getName()).find()) {
        read(member, data, layer + 1);
      }
      counted(data, layer).transferTo(OutputStream.nullOutputStream());
      // A zip may state a member's checksum only after it.
      ArchiveEntry next = archive.getNextEntry();
      if (entry instanceof ZipArchiveEntry zip && zip.getCrc() != data.getChecksum().getValue()) {
        throw new InputException(
            "its member " + entry.getName() + " is corrupt: the checksum differs.");
      }
      entry = next;
    }
  }

  private void copy(String name, InputStream in) throws IOException {
    OutputStream out = Uncheck.get(() -> members.open(name));
    try {
      byte[] buffer = new byte[1 << 16];
      for (int read; (read = in.read(buffer)) >= 0; ) {
        int length = read;
        Uncheck.run(() -> out.write(buffer, 0, length));
      }
    } finally {
      Uncheck.run(out::close);
    }
  }

  private InputStream counted(InputStream in, int layer) {
    return new ProxyInputStream(CloseShieldInputStream.wrap(in)) {
      @Override
      protected void afterRead(int read) {
        Cancellation.check();
        bytesByLayer[layer] += Math.max(0, read);
        requireModest(bytesByLayer[layer], packedBytes);
      }

      /** Or a buffer would read on into damage, and drop what it had. */
      @Override
      public int available() {
        return 0;
      }
    };
  }
}

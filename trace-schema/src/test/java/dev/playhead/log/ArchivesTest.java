package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.api.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchivesTest implements Archives.Members {
  private static final byte[] TEXT =
      new Random(1).ints(3000).mapToObj(i -> i + "\n").collect(joining()).getBytes(UTF_8);

  private final Map<String, ByteArrayOutputStream> members = new LinkedHashMap<>();
  private final Map<String, String> damage = new LinkedHashMap<>();
  @TempDir Path folder;

  @Override
  public OutputStream open(String name) {
    return members.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
  }

  @Override
  public void damaged(String name, String reason) {
    damage.put(name, reason);
  }

  private static byte[] zip(byte[] content, String... names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String name : names) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content);
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] tar(byte[] content, String... names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (String name : names) {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(content.length);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] compress(String method, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  private void unpack(byte[] archive) throws IOException {
    members.clear();
    damage.clear();
    Archives.unpack(
        "a", Logs.hadoop(Files.write(folder.resolve("a"), archive)), archive.length, this);
  }

  @Test
  void membersComeOutOfEveryLayerAndOnlyAsLabels() throws IOException {
    unpack(
        zip(
            compress("xz", tar(compress("gz", TEXT), "./1.gz", "../2.gz", "./._1.gz")),
            "t.txz",
            "__MACOSX/t.txz"));
    assertThat(members)
        .containsOnlyKeys("a!t.txz!./1.gz", "a!t.txz!../2.gz")
        .allSatisfy((name, bytes) -> assertThat(bytes.toByteArray()).isEqualTo(TEXT));
    assertThat(damage).isEmpty();
    assertThat(folder.toFile().list()).containsExactly("a");
  }

  @Test
  void aCutArchiveKeepsWhatCameBeforeAndSaysSo() throws IOException {
    for (byte[] whole :
        List.of(zip(TEXT, "1", "2"), tar(TEXT, "1", "2"), compress("gz", tar(TEXT, "1", "2")))) {
      unpack(Arrays.copyOf(whole, whole.length * 3 / 4));
      assertThat(members.get("a!1").toByteArray()).isEqualTo(TEXT);
      assertThat(damage.get("a!2")).contains("truncated");
    }
  }

  @Test
  void whatLiesBeyondTheLimitsIsRefused() throws IOException {
    byte[] zeros = compress("zstd", new byte[70 << 20]);
    assertThatThrownBy(() -> unpack(tar(zeros, "0")))
        .hasMessageStartingWith("a: it expands to over 500 times");
    byte[] nested = TEXT;
    for (int i = 0; i < 7; i++) {
      nested = zip(nested, "z");
    }
    byte[] deep = nested;
    assertThatThrownBy(() -> unpack(deep)).hasMessageContaining("over 6 archives");
    assertThatThrownBy(
            () -> Logs.of(zip(TEXT, "[Content_Types].xml"), ReadOptions.DETECT, Long.MAX_VALUE))
        .hasMessageContaining("spreadsheet");
  }

  /** A plain tar has no checksum for its members' data, so it is left out. */
  @Test
  void aMutatedArchiveGivesItsTextOrSaysThatItDoesNot() throws IOException {
    Random random = new Random(1);
    for (byte[] whole :
        List.of(
            zip(TEXT, "1", "2"),
            compress("gz", tar(TEXT, "1", "2")),
            compress("xz", tar(TEXT, "1", "2")))) {
      for (int round = 0; round < 100; round++) {
        byte[] mutated = whole.clone();
        mutated[6 + random.nextInt(round % 2 == 0 ? 60 : whole.length - 6)] ^=
            (byte) (1 << random.nextInt(8));
        try {
          unpack(mutated);
          if (damage.isEmpty()) {
            assertThat(members.values())
                .hasSize(2)
                .allMatch(bytes -> Arrays.equals(bytes.toByteArray(), TEXT));
          }
        } catch (InputException e) {
          assertThat(e).hasMessageContaining("corrupt");
        }
      }
    }
  }
}

package dev.playhead.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.table.HadoopFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.io.InputFile;
import org.jspecify.annotations.Nullable;

/** A file with its compression and encoding found out, and its beginning at hand. */
public final class LogFile {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int PREFIX_BYTES = 1 << 18;
  private static final int SAMPLE_LINES = 500;
  private static final int SAMPLE_CHARS = 1 << 20;
  private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");

  private final HadoopFile file;

  /**
   * The first bytes as they are stored. Every reading starts from these, and most end within them.
   */
  private final byte[] prefix;

  /** The stream that gave the prefix, until a reading goes on with it. */
  private final AtomicReference<@Nullable InputStream> afterPrefix = new AtomicReference<>();

  private final Compression compression;
  private final byte[] head;
  private final @Nullable Charset wide;
  private final @Nullable Charset declared;
  private final String headText;
  private final List<String> sample;
  private final boolean legacyText;
  private final @Nullable String damage;
  private final boolean array;
  private final List<Envelope> envelopes;
  private final String usualSource;

  /** Why the stored bytes are not all of the file, as with a member of a damaged archive. */
  private final @Nullable String cutShort;

  /** {@code declared} is the encoding of the file where the user has stated it. */
  public LogFile(HadoopFile file, @Nullable Charset declared) throws IOException {
    this(file, declared, null);
  }

  public LogFile(HadoopFile file, @Nullable Charset declared, @Nullable String cutShort)
      throws IOException {
    this(file, declared, cutShort, prefix(file));
  }

  /** For an action that reads on past the beginning, which then costs no second opening. */
  public static <R> R reading(
      HadoopFile file,
      @Nullable Charset declared,
      @Nullable String cutShort,
      IOFunction<LogFile, R> action)
      throws IOException {
    try (InputStream in = file.open()) {
      LogFile log = new LogFile(file, declared, cutShort, in.readNBytes(PREFIX_BYTES));
      log.afterPrefix.set(CloseShieldInputStream.wrap(in));
      return action.apply(log);
    }
  }

  private static byte[] prefix(HadoopFile file) throws IOException {
    try (InputStream in = file.open()) {
      return in.readNBytes(PREFIX_BYTES);
    }
  }

  private LogFile(
      HadoopFile file, @Nullable Charset declared, @Nullable String cutShort, byte[] prefix)
      throws IOException {
    this.cutShort = cutShort;
    this.file = file;
    this.prefix = prefix;
    compression =
        Compression.of(Arrays.copyOf(prefix, Math.min(prefix.length, Compression.MAGIC_BYTES)));
    head = readHead();
    boolean declaredWide = declared != null && "\n".getBytes(declared).length > 1;
    wide = declaredWide ? declared : wideEncoding(head);
    this.declared = wide == null ? declared : UTF_8;
    headText = new String(head, wide == null ? UTF_8 : wide).replace("\uFEFF", "");
    array = JsonRecords.isArray(headText);
    List<String> raw = new ArrayList<>();
    try (Records lines = records(0, 1)) {
      for (int chars = 0;
          raw.size() < SAMPLE_LINES && chars < SAMPLE_CHARS && lines.next();
          chars += raw.get(raw.size() - 1).length()) {
        raw.add(lines.isTooLong() ? "" : lines.text());
      }
      legacyText = lines.legacyLines() > 0;
      damage = lines.damage();
    }
    envelopes = Envelope.around(raw);
    List<Envelope.Content> contents =
        raw.stream().map(line -> Envelope.open(envelopes, line)).toList();
    sample = contents.stream().map(Envelope.Content::text).toList();
    usualSource =
        contents.stream()
            .collect(
                Collectors.groupingBy(
                    Envelope.Content::source, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
  }

  /** The file as Parquet reads it. */
  InputFile parquet() throws IOException {
    return isWhole() ? new MemoryFile(prefix) : file.input();
  }

  /** The first bytes, decompressed. */
  public ByteBuffer head() {
    return ByteBuffer.wrap(head).asReadOnlyBuffer();
  }

  public String headText() {
    return headText;
  }

  List<Envelope> envelopes() {
    return envelopes;
  }

  /** The program or stream that wrote most of the first lines, where the envelopes name it. */
  String usualSource() {
    return usualSource;
  }

  /** The first few hundred lines, out of their envelopes. */
  public List<String> sample() {
    return sample;
  }

  /** Damage that lies within the sample. */
  public @Nullable String damage() {
    return damage;
  }

  /** Whether it is UTF-16 or UTF-32. */
  public boolean isWide() {
    return wide != null;
  }

  /** Whether a reader can start at a byte offset. */
  public boolean isSeekable() {
    return compression == Compression.NONE && wide == null && !array && cutShort == null;
  }

  /** The compression, encoding and envelopes, where they are not the plain ones. */
  public List<String> traits() {
    List<String> traits = new ArrayList<>();
    if (compression != Compression.NONE) {
      traits.add(compression.name().toLowerCase(Locale.ROOT));
    }
    if (wide != null || legacyText) {
      traits.add(wide != null ? wide.name() : "Windows-1252");
    }
    envelopes.forEach(envelope -> traits.add("in " + envelope.label));
    return traits;
  }

  /** The decompressed bytes. */
  public InputStream bytes() throws IOException {
    return bytes(0);
  }

  Records records(long offset, long firstLine) throws IOException {
    return array ? new JsonRecords(text(0)) : lines(offset, firstLine);
  }

  Lines lines(long offset, long firstLine) throws IOException {
    boolean classicMac = headText.indexOf('\n') < 0 && headText.indexOf('\r') >= 0;
    return new Lines(text(offset), offset, firstLine, (byte) (classicMac ? '\r' : '\n'), declared);
  }

  /** Whether the line starts with a shorter one whose checksum passes the test. */
  public boolean completes(long line, IntPredicate checksum) throws IOException {
    if (array) {
      return false;
    }
    try (Lines lines = lines(0, 1)) {
      while (lines.number() < line) {
        if (!lines.next()) {
          return false;
        }
      }
      return lines.checksumsOfStarts().anyMatch(checksum);
    }
  }

  /** Every line that is not too long, out of its envelopes. Close the stream. */
  public Stream<String> allLines() {
    try {
      Records lines = records(0, 1);
      IOSupplier<Optional<String>> next =
          () ->
              lines.next()
                  ? Optional.of(
                      lines.isTooLong() ? "" : Envelope.open(envelopes, lines.text()).text())
                  : Optional.empty();
      return Stream.generate(next.asSupplier())
          .takeWhile(Optional::isPresent)
          .flatMap(Optional::stream)
          .onClose(() -> Uncheck.run(lines::close));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text as bytes in which ASCII is itself. */
  private InputStream text(long offset) throws IOException {
    InputStream in = bytes(offset);
    return wide == null
        ? in
        : ReaderInputStream.builder()
            .setReader(new InputStreamReader(in, wide))
            .setCharset(UTF_8)
            .get();
  }

  private InputStream bytes(long offset) throws IOException {
    int start = (int) Math.min(offset, prefix.length);
    InputStream in = new ByteArrayInputStream(prefix, start, prefix.length - start);
    if (!isWhole()) {
      in = new SequenceInputStream(in, new RestOfFile(() -> rest(Math.max(offset, prefix.length))));
    }
    if (cutShort != null) {
      String reason = cutShort;
      in =
          new SequenceInputStream(
              in,
              new RestOfFile(
                  () -> {
                    throw new DamagedFileException(reason, null);
                  }));
    }
    return compression == Compression.NONE ? in : new Decompressed(compression, in);
  }

  private InputStream rest(long offset) throws IOException {
    InputStream open = offset == prefix.length ? afterPrefix.getAndSet(null) : null;
    if (open != null) {
      return open;
    }
    // Some file systems refuse a seek to the very end.
    if (file.knownBytes().orElse(-1) == offset) {
      return InputStream.nullInputStream();
    }
    FSDataInputStream in = file.open();
    in.seek(offset);
    return in;
  }

  private boolean isWhole() {
    return prefix.length < PREFIX_BYTES;
  }

  private byte[] readHead() throws IOException {
    byte[] buffer = new byte[HEAD_BYTES];
    int length = 0;
    try (InputStream in = bytes()) {
      for (int read;
          length < buffer.length
              && (read = in.read(buffer, length, buffer.length - length)) >= 0; ) {
        length += read;
      }
    } catch (DamagedFileException e) {
      // Reading the lines meets the damage again, and reports it.
    }
    return Arrays.copyOf(buffer, length);
  }

  /** UTF-16 or UTF-32, by a byte-order mark or by the zero in every second byte of ASCII. */
  private static @Nullable Charset wideEncoding(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 32), ISO_8859_1);
    if (start.startsWith("\u00ff\u00fe\0\0") || start.startsWith("\0\0\u00fe\u00ff")) {
      return start.charAt(0) == 0 ? UTF_32BE : UTF_32LE;
    }
    if (start.startsWith("\u00ff\u00fe") || start.matches("([^\\x00]\\x00){8,}")) {
      return StandardCharsets.UTF_16LE;
    }
    return start.startsWith("\u00fe\u00ff") || start.matches("(\\x00[^\\x00]){8,}")
        ? StandardCharsets.UTF_16BE
        : null;
  }
}

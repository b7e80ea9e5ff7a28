package dev.playhead.advise.stock;

import dev.playhead.objects.KeyRule;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Lines of a server's configuration, with comments that say what they gain. */
public final class Snippet {
  private static final Pattern COMMENT_LINE = Pattern.compile("(.{1,98}|\\S+)(?: |$)");

  public final String file;
  public final String place;
  private final Prescription prescription;
  private final String commentMark;
  private final List<String> lines = new ArrayList<>();

  Snippet(Prescription prescription, String file, String place) {
    this(prescription, file, place, "#");
  }

  Snippet(Prescription prescription, String file, String place, String commentMark) {
    this.commentMark = commentMark;
    this.prescription = prescription;
    this.file = file;
    this.place = place;
  }

  Snippet line(String line) {
    lines.add(line);
    return this;
  }

  /** No line may be empty, since in the printed advice an empty line ends the piece. */
  Snippet lines(String block) {
    block.lines().forEach(this::line);
    return this;
  }

  /** A long text is broken between words. */
  Snippet comment(String text) {
    COMMENT_LINE.matcher(text).results().forEach(part -> line(commentMark + " " + part.group(1)));
    return this;
  }

  /** Says what the setting gains, if it is not at its default. {@code name} is the server's own. */
  Snippet gain(String setting, String name) {
    String gain = prescription.gains().get(setting);
    return gain == null ? this : line(commentMark + " " + name + ": " + gain);
  }

  /** Adds the line and its gain, unless the setting is at its default. */
  Snippet ifChanged(String setting, String name, String line) {
    return prescription.isChanged(setting) ? gain(setting, name).line(line) : this;
  }

  /** Adds the other's lines, indented by that many blocks. */
  Snippet nest(Snippet inner, int depth) {
    inner.lines.forEach(line -> line("    ".repeat(depth) + line));
    return this;
  }

  Snippet keyRemarks() {
    KeyRule key = prescription.key();
    comment("The key is the host with the " + key.describe() + ".");
    gain(Prescription.KEY, "key");
    return key.dropsTokens() ? comment(Prescription.WATERMARKS) : this;
  }

  Snippet publicRemark() {
    return comment("--access public: anyone gets a stored file, with any token or cookie or none.");
  }

  public String text() {
    return String.join("\n", lines);
  }

  public boolean isEmpty() {
    return lines.isEmpty();
  }
}

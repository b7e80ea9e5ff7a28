package dev.playhead.advise.stock;

import java.util.ArrayList;
import java.util.List;

/** Lines of a server's configuration, with comments that say what they gain. */
public final class Snippet {
  public final String file;
  public final String place;
  private final Prescription prescription;
  private final List<String> lines = new ArrayList<>();

  Snippet(Prescription prescription, String file, String place) {
    this.prescription = prescription;
    this.file = file;
    this.place = place;
  }

  Snippet line(String line) {
    lines.add(line);
    return this;
  }

  Snippet comment(String text) {
    return line("# " + text);
  }

  /** Says what the setting gains, if it is not at its default. {@code name} is the server's own. */
  Snippet gain(String setting, String name) {
    String gain = prescription.gains().get(setting);
    return gain == null ? this : comment(name + ": " + gain);
  }

  /** Adds the line and its gain, unless the setting is at its default. */
  Snippet ifChanged(String setting, String name, String line) {
    return prescription.isChanged(setting) ? gain(setting, name).line(line) : this;
  }

  Snippet keyRemarks() {
    prescription.key().remarks().forEach(this::comment);
    return this;
  }

  public String text() {
    return String.join("\n", lines);
  }

  public boolean isEmpty() {
    return lines.isEmpty();
  }
}

package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Time zones by the names and abbreviations that logs use. */
final class Zones {
  private static final Map<String, ZoneOffset> UNAMBIGUOUS = new HashMap<>();
  private static final Set<String> AMBIGUOUS =
      Set.of("IST", "CST", "CDT", "BST", "AST", "ADT", "GST", "AMT", "ECT", "SST");

  static {
    String hours =
        "Z 0,UT 0,UTC 0,GMT 0,WET 0,WEST 1,CET 1,WAT 1,CEST 2,EET 2,SAST 2,CAT 2,EEST 3,MSK 3,EAT"
            + " 3,TRT 3,PKT 5,ICT 7,WIB 7,HKT 8,SGT 8,AWST 8,JST 9,KST 9,AEST 10,AEDT 11,NZST"
            + " 12,NZDT 13,BRT -3,ART -3,EDT -4,EST -5,MDT -6,MST -7,PDT -7,PST -8,AKDT -8,AKST"
            + " -9,HST -10";
    for (String zone : hours.split(",", -1)) {
      String[] pair = zone.split(" ", 2);
      UNAMBIGUOUS.put(pair[0], ZoneOffset.ofHours(Integer.parseInt(pair[1])));
    }
  }

  private Zones() {}

  /** {@code given} is the user's zone, which settles an abbreviation that several zones share. */
  static ZoneId named(String name, @Nullable ZoneId given) {
    ZoneOffset known = UNAMBIGUOUS.get(name.toUpperCase(Locale.ROOT));
    if (known != null) {
      return known;
    }
    if (name.indexOf('/') > 0) {
      return ZoneId.of(name);
    }
    if (given != null && name.matches("[A-Z]{2,4}T")) {
      return given;
    }
    if (AMBIGUOUS.contains(name)) {
      throw new InputException(
          "several time zones are called "
              + name
              + ". Add --timezone, such as --timezone Asia/Kolkata or America/Chicago.");
    }
    throw BadLine.of("time zone", name, "is unknown; --timezone names it");
  }
}

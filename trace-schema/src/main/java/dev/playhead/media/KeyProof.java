package dev.playhead.media;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the log shows about the parts of its URLs that might not select the content. It adds up over
 * appends.
 *
 * @param mainHost the host with which the others are compared; empty if the log has none
 * @param revoked an append has refuted what had counted as proved
 * @param revised an append has changed the verdict on a part, either way
 */
public record KeyProof(List<Part> parts, String mainHost, boolean revoked, boolean revised)
    implements Serializable {
  public static final KeyProof NONE = new KeyProof(List.of(), "", false, false);

  /** What a part of a URL is. Each needs its own amount of evidence. */
  public enum Kind {
    /** A parameter with a name such as {@code token} or {@code expires}. */
    NAMED_PARAMETER(1, 0.25),
    /** Any other parameter. */
    PARAMETER(3, 0.5),
    FOLDER(3, 0.5),
    HOST(10, 0.8);

    private final int leastAgreeing;
    private final double leastShare;

    Kind(int leastAgreeing, double leastShare) {
      this.leastAgreeing = leastAgreeing;
      this.leastShare = leastShare;
    }
  }

  /**
   * Counts of the files that were asked for under several values of a part.
   *
   * @param agreeing two values got the whole size. Of the other files most were aborted.
   * @param conflicting two sizes came in turns, which no abort and no new version explains
   * @param contradicting the values plainly chose different content
   */
  public record Evidence(long compared, long agreeing, long conflicting, long contradicting)
      implements Serializable {
    public static final Evidence NONE = new Evidence(0, 0, 0, 0);

    public Evidence plus(Evidence other) {
      return new Evidence(
          compared + other.compared,
          agreeing + other.agreeing,
          conflicting + other.conflicting,
          contradicting + other.contradicting);
    }
  }

  /** A parameter or a host by its name, or a folder. */
  public record Part(Kind kind, String name, @Nullable TokenFolder folder, Evidence evidence)
      implements Serializable {
    /** Aborted transfers may end at the same byte, so a few conflicts are chance. */
    private static final double MOST_CONFLICTING = 0.02;

    public boolean proved() {
      return evidence.contradicting() == 0
          && evidence.conflicting() <= MOST_CONFLICTING * evidence.compared()
          && evidence.agreeing()
              >= Math.max(kind.leastAgreeing, kind.leastShare * evidence.compared());
    }

    public Part plus(Evidence more) {
      return new Part(kind, name, folder, evidence.plus(more));
    }
  }

  /** Leaves out what is proved. */
  public KeyRule rule() {
    return ruleOf(parts.stream().filter(Part::proved).toList(), mainHost);
  }

  /** Leaves out those parts, proved or not. */
  public static KeyRule ruleOf(List<Part> dropped, String mainHost) {
    List<String> hosts = names(dropped.stream().filter(part -> part.kind() == Kind.HOST));
    return new KeyRule(
        names(dropped.stream().filter(part -> part.kind() != Kind.HOST && part.folder() == null)),
        dropped.stream().map(Part::folder).filter(Objects::nonNull).toList(),
        hosts.isEmpty() ? hosts : Stream.concat(Stream.of(mainHost), hosts.stream()).toList());
  }

  private static List<String> names(Stream<Part> parts) {
    return parts.map(Part::name).sorted().toList();
  }
}

package dev.playhead.objects;

import dev.playhead.trace.Digests;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Purpose;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Takes the parts on trial out of the URLs, and notes what the requests that have become equal were
 * sent. Those are called a file, whatever their hosts. For one thread.
 */
public final class KeyTrial implements Consumer<HttpRequest> {
  /**
   * In place of an offset, it marks a sighting of a token's value with one client. Its size is 0,
   * or for some of the files a digest.
   */
  static final long HOLDER = -3;

  /**
   * For one segment in so many, and for each other file, it notes who asked for it under a value.
   */
  private static final int FILES_NOTED = 8;

  private Sightings sightings = new Sightings();
  private final KeyProof proof;
  private final Set<Integer> tried;
  private final StemCache<Stem> stems;

  /** What is known of a stem. {@code values} has a sighting of each token whose holders matter. */
  private record Stem(ObjectKeys.Keyed keyed, List<Sighting> values) {}

  /** {@code tried} has places in the proof. */
  public KeyTrial(KeyProof proof, Set<Integer> tried) {
    this.proof = proof;
    this.tried = tried;
    ObjectKeys keys = new ObjectKeys(proof, tried::contains, "");
    stems =
        new StemCache<>((host, url) -> stem(keys.of(host, url)), stem -> stem.keyed.standsForAll);
  }

  public int size() {
    return sightings.size();
  }

  /** The sightings since it was last asked. */
  public Sightings take() {
    Sightings taken = sightings;
    sightings = new Sightings();
    return taken;
  }

  @Override
  public void accept(HttpRequest request) {
    if (!request.form().purpose().mayBeMedia()) {
      return;
    }
    Stem stem = stems.get(request);
    long spelling = stem.keyed.spelling();
    if (request.form().purpose() == Purpose.DOUBTFUL) {
      spelling |=
          FileKinds.isLargeEnough(request)
              ? Spelling.DOUBTFUL_AND_LARGE
              : Spelling.DOUBTFUL_AND_SMALL;
    }
    long offset =
        request.form().status() != 206
            ? Sighting.WHOLE
            : Objects.requireNonNullElse(request.rangeStart(), Sighting.SOMEWHERE);
    sightings.add(
        Sighting.of(
            stem.keyed.pathKey(request),
            offset,
            request.size(),
            0,
            stem.keyed.hostNumber,
            request.startMicros(),
            spelling),
        0);
    if (!request.form().robot() && !stem.values.isEmpty()) {
      noteHolder(stem, request);
    }
  }

  private Stem stem(ObjectKeys.Keyed keyed) {
    List<Sighting> values = new ArrayList<>(0);
    for (UrlCut.Found token : keyed.cut.found()) {
      String value = keyed.cut.value(token);
      if (tried.contains(token.part())
          && !proof.parts().get(token.part()).kind().isNamed()
          && !KeyCandidates.isTime(value)) {
        // Half a digest counts values well enough, and gives none away.
        values.add(
            Sighting.of(
                Digests.mix(Digests.of(value), token.part()) << 32,
                HOLDER,
                0,
                0,
                token.part(),
                0,
                0));
      }
    }
    return new Stem(keyed, values);
  }

  private void noteHolder(Stem stem, HttpRequest request) {
    long digest =
        Digests.mix(
            stem.keyed.pathKey(request), Objects.requireNonNullElse(request.rangeStart(), 0L));
    boolean noted = digest % FILES_NOTED == 0 || (stem.keyed.spelling() & Spelling.SEGMENT) == 0;
    long file = noted ? 1 + (digest >>> 33) : 0;
    for (Sighting value : stem.values) {
      sightings.add(
          Sighting.of(
              value.key(),
              HOLDER,
              file,
              Digests.of(request.client()),
              value.variant(),
              request.startMicros(),
              0),
          0);
    }
  }
}

package dev.playhead.objects;

import dev.playhead.trace.Digests;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Purpose;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the parts on trial out of the URLs, and notes what the requests that have become equal were
 * sent. Those are called a file, whatever their hosts. For one thread.
 */
public final class KeyTrial implements Consumer<HttpRequest> {
  /** In place of an offset, it marks a sighting of a token's value with one client. */
  static final long HOLDER = -3;

  private Sightings sightings = new Sightings();
  private final KeyProof proof;
  private final Set<Integer> tried;
  private final StemCache<Stem> stems;

  /** What is known of a stem. */
  private static final class Stem {
    final ObjectKeys.Keyed keyed;

    /** The client whose use of its tokens was noted last. */
    @Nullable String holder;

    Stem(ObjectKeys.Keyed keyed) {
      this.keyed = keyed;
    }
  }

  /** {@code tried} has places in the proof. */
  public KeyTrial(KeyProof proof, Set<Integer> tried) {
    this.proof = proof;
    this.tried = tried;
    ObjectKeys keys = new ObjectKeys(proof, tried::contains, "");
    stems =
        new StemCache<>(
            (host, url) -> new Stem(keys.of(host, url)), stem -> stem.keyed.standsForAll);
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
    if (!request.form().robot() && !request.client().equals(stem.holder)) {
      stem.holder = request.client();
      noteHolder(stem.keyed.cut, request.client());
    }
  }

  private void noteHolder(UrlCut cut, String client) {
    for (UrlCut.Found token : cut.found()) {
      String value = cut.value(token);
      if (tried.contains(token.part())
          && !proof.parts().get(token.part()).kind().isNamed()
          && !KeyCandidates.isTime(value)) {
        // Half a digest counts values well enough, and gives none away.
        sightings.add(
            Sighting.of(
                Digests.mix(Digests.of(value), token.part()) << 32,
                HOLDER,
                0,
                Digests.of(client),
                token.part(),
                0,
                0),
            0);
      }
    }
  }
}

package dev.playhead.media;

import static java.util.Objects.requireNonNull;

import dev.playhead.media.manifest.ListedSegment;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.objects.FileKinds;
import dev.playhead.objects.KeyProof;
import dev.playhead.objects.ObjectKeys;
import dev.playhead.objects.Urls;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.Stems;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads URLs by the user's pattern, the manifests, the first layout that fits, or else the habits
 * of known packagers. It sees no token that the key leaves out, so an object has one reading. For
 * one thread.
 */
final class Readings {
  private static final int MOST_REMEMBERED = 1 << 16;

  private final List<UrlLayout> layouts;
  private final List<LayoutReader> readers;
  private final KnownNames known = new KnownNames();
  private final Manifests manifests;
  private final ObjectKeys keys;
  private final Target.Reader targets;
  private final Set<String> tenants;
  private final Map<String, Optional<Reading>> ofSeries = new HashMap<>();

  Readings(List<UrlLayout> layouts, Manifests manifests, KeyProof proof, ObjectKeys keys) {
    this.layouts = layouts;
    this.manifests = manifests;
    this.keys = keys;
    readers =
        layouts.stream()
            .map(layout -> new LayoutReader(layout.pattern(), layout.naming()))
            .toList();
    targets = new Target.Reader(proof);
    tenants = proof.tenants();
  }

  /**
   * The reading that all URLs of the stem have, with their number as the segment. Null if each has
   * to be read by itself. Two numbers are tried, which also depend on the stem alone.
   */
  @Nullable Reading ofStem(String host, String stem, ObjectKeys.Keyed keyed) {
    if (!keyed.standsForAll || !manifests.isEmpty()) {
      return null;
    }
    if (ofSeries.size() == MOST_REMEMBERED) {
      ofSeries.clear();
    }
    return ofSeries
        .computeIfAbsent(
            keyed.host + keyed.withStandIns(),
            unused -> {
              Stems.Place place = Stems.find(stem);
              try {
                Reading first = ofUrl(keyed, null);
                long ones = place == null ? 0 : Digits.value(stem, place.from(), place.to());
                return Optional.of(first)
                    .filter(
                        own ->
                            place == null
                                || differInNumber(
                                    first,
                                    ones,
                                    ofUrl(keys.of(host, Stems.url(stem, 9 * ones)), null),
                                    9 * ones));
              } catch (BadLine e) {
                return Optional.empty();
              }
            })
        .orElse(null);
  }

  /** It throws a {@link BadLine} for absurd values. */
  Reading ofUrl(ObjectKeys.Keyed keyed, @Nullable Long rangeStart) {
    Target target = targets.of(keyed);
    MediaName name = null;
    int place = Reading.NO_LAYOUT;
    boolean fitsLearned = false;
    for (int i = 0; i < readers.size() && !fitsLearned; i++) {
      LayoutReader reader = readers.get(i);
      boolean given = layouts.get(i).naming() == UrlLayout.Naming.GIVEN;
      MediaName own =
          given && name != null
              ? null
              : reader.name(reader.expectsTokens() ? targets.withStandIns(keyed) : target);
      fitsLearned = own != null && !given;
      place = name == null && own != null ? i : place;
      name = name == null ? own : name;
    }
    boolean given =
        place != Reading.NO_LAYOUT && layouts.get(place).naming() == UrlLayout.Naming.GIVEN;
    boolean described = given && isDescribed(requireNonNull(name), target, layouts.get(place));
    if (name == null) {
      name = known.of(target.path());
      name = name.with(name.token(), target.query());
    }
    // A tenant that came with an append has no place in the layouts of the hosts before it.
    String prefix =
        !given && tenants.contains(target.host()) && !name.video().startsWith(target.host())
            ? target.host() + "/"
            : "";
    name =
        name.titled(
            (prefix + name.video()).replace(Urls.QUESTION_MARK, '?'),
            name.rendition().replace(Urls.QUESTION_MARK, '?'));
    ListedSegment listed =
        given ? null : manifests.find(target.path().replace(Urls.QUESTION_MARK, '?'), rangeStart);
    return new Reading(name, place, listed, fitsLearned, described);
  }

  /**
   * A loose pattern also fits playlists and pages, unless it finds a segment or names their ending.
   */
  private static boolean isDescribed(MediaName name, Target target, UrlLayout given) {
    String ending = FileKinds.extension(target.path());
    return name.segment() != MediaName.WHOLE_FILE
        || (!ending.isEmpty()
            && given.pattern().contains(ending)
            && !FileKinds.isNamedLikeInit(target.path()));
  }

  private static boolean differInNumber(Reading one, long number, Reading other, long otherNumber) {
    MediaName name = one.name();
    return name.segment() == number
        && other.equals(
            new Reading(
                name.numbered(otherNumber, name.token()),
                one.layout(),
                null,
                one.fitsLearned(),
                one.described()));
  }
}

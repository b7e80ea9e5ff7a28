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
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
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
  private final boolean[] hasOwnClock;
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
    readers = layouts.stream().map(LayoutReader::new).toList();
    hasOwnClock = new boolean[layouts.size()];
    LongSet steps = new LongOpenHashSet();
    for (int place = 0; place < layouts.size(); place++) {
      UrlLayout layout = layouts.get(place);
      // Other patterns have the file's ending in the rendition's name, or are the user's.
      if (layout.naming() == UrlLayout.Naming.LEARNED
          && layout.pattern().startsWith("^/")
          && layout.numbering().step() > 0) {
        steps.add(layout.numbering().step());
        hasOwnClock[place] = steps.size() > 1;
      }
    }
    targets = new Target.Reader(proof);
    tenants = proof.tenants();
  }

  /**
   * The reading that all URLs of the stem have, if their number is added to its segment. Null if
   * each has to be read by itself. Two numbers are tried, which also depend on the stem alone.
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
                if (place == null) {
                  return Optional.of(first);
                }
                Reading other = ofUrl(keys.of(host, Stems.url(stem, 9 * ones)), null);
                long atZero = first.name().segment() - ones;
                return atZero >= 0 && other.equals(first.numbered(atZero + 9 * ones))
                    ? Optional.of(first.numbered(atZero))
                    : Optional.empty();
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
      MediaName byLayout =
          given && name != null
              ? null
              : reader.name(reader.expectsTokens() ? targets.withStandIns(keyed) : target);
      fitsLearned = byLayout != null && !given;
      place = name == null && byLayout != null ? i : place;
      name = name == null ? byLayout : name;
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
            name.rendition().replace(Urls.QUESTION_MARK, '?') + mark(place, target));
    ListedSegment listed =
        given ? null : manifests.find(target.path().replace(Urls.QUESTION_MARK, '?'), rangeStart);
    return new Reading(name, place, listed, fitsLearned, described);
  }

  /** Renditions of one name that count in other units, as HLS's and DASH's may, must stay apart. */
  private String mark(int place, Target target) {
    return place >= 0 && hasOwnClock[place] ? "#." + FileKinds.extension(target.path()) : "";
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
}

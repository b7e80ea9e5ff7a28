package dev.playhead.media.learn;

import static java.util.stream.Collectors.joining;

import dev.playhead.media.LayoutReader;
import dev.playhead.media.MediaName;
import dev.playhead.media.Target;
import dev.playhead.media.UrlLayout;
import dev.playhead.media.UrlPattern;
import dev.playhead.objects.FileKinds;
import dev.playhead.objects.KeyProof;
import dev.playhead.objects.ObjectKeys;
import dev.playhead.objects.RequestSample;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Learns the layouts of a sample's URLs. */
public final class LayoutLearner {
  private static final int MOST_LAYOUTS = 24;
  private static final int MOST_PARTS = 8;
  private static final int MOST_SLOTS = 40;
  private static final double RARE_SHARE = 0.01;

  /** Whatever its ending, nothing smaller is a segment. */
  private static final int SMALLEST_SEGMENT_BYTES = 4000;

  private final boolean timed;

  /** Some requests with their roles, and the slots that tell them from others. */
  private record Part(Roles roles, Set<Integer> pinned) {
    List<Sampled> requests() {
      return roles.template.rows.stream().map(Template.Row::sampled).toList();
    }
  }

  private LayoutLearner(boolean timed) {
    this.timed = timed;
  }

  /**
   * The layouts in the order in which they are to be tried: the user's, the earlier ones, and those
   * of all other requests.
   *
   * @param given the user's pattern, or empty
   * @param timed false if the user has stated the length of segments
   */
  public static List<UrlLayout> learn(
      RequestSample sample, KeyProof proof, String given, List<UrlLayout> earlier, boolean timed) {
    Set<HttpRequest> followed = new HashSet<>(sample.ofClients());
    ObjectKeys keys = new ObjectKeys(proof, "");
    Target.Reader targets = new Target.Reader(proof);
    List<Sampled> open =
        Roaming.follow(
            sample.inOrder().stream()
                .flatMap(
                    request ->
                        sampled(
                            request,
                            keys.of(request.form().host(), request.url()),
                            targets,
                            followed.contains(request)))
                .toList());
    List<UrlLayout> layouts =
        new ArrayList<>(
            earlier.stream()
                .filter(layout -> layout.settled() || layout.naming() == UrlLayout.Naming.GIVEN)
                .toList());
    if (!given.isEmpty()
        && !open.isEmpty()
        && layouts.stream()
            .noneMatch(
                layout ->
                    layout.pattern().equals(given) && layout.naming() == UrlLayout.Naming.GIVEN)) {
      layouts.add(0, LayoutSurvey.of(open, given, UrlLayout.Naming.GIVEN, false, timed));
    }
    // What fits the user's pattern is learned too, so that the pattern cannot change what is media.
    for (UrlLayout layout :
        layouts.stream().filter(known -> known.naming() != UrlLayout.Naming.GIVEN).toList()) {
      LayoutReader reader = new LayoutReader(layout);
      open.removeIf(request -> LayoutSurvey.name(reader, request) != null);
    }
    open.removeIf(
        request ->
            !request.target().path().startsWith("/")
                || request.slots().size() > MOST_SLOTS
                || (FileKinds.isNamedLikeInit(request.target().path())
                    && !FileKinds.isLargeEnough(request.request()))
                || (!request.endsLikeMedia()
                    && request.request().size() > 0
                    && request.request().size() < SMALLEST_SEGMENT_BYTES));
    LayoutLearner learner = new LayoutLearner(timed);
    group(
            open,
            request ->
                request.depth() + request.keys().stream().map(key -> "&" + key).collect(joining()))
        .stream()
        .limit(MOST_LAYOUTS)
        .flatMap(LayoutLearner::setOddNamesApart)
        .flatMap(
            requests -> divide(new Part(new Roles(new Template(requests)), Set.of()), 2).stream())
        // The looser patterns, of whole files, come last.
        .sorted(Comparator.comparing(part -> part.roles().position == null))
        .flatMap(part -> learner.layout(part).stream())
        .limit(MOST_LAYOUTS)
        .forEach(layouts::add);
    return layouts;
  }

  private static Stream<Sampled> sampled(
      HttpRequest request, ObjectKeys.Keyed keyed, Target.Reader targets, boolean followed) {
    try {
      return Stream.of(
          new Sampled(
              request, request.client(), targets.of(keyed), targets.withStandIns(keyed), followed));
    } catch (BadLine e) {
      return Stream.empty();
    }
  }

  /**
   * The usual requests, and then any whose files have a rare form of name. Those would bend the
   * fields of the rest.
   */
  private static Stream<List<Sampled>> setOddNamesApart(List<Sampled> requests) {
    List<String> forms = requests.stream().map(Sampled::formOfName).toList();
    Map<String, Long> counts =
        forms.stream().collect(Collectors.groupingBy(form -> form, Collectors.counting()));
    List<Sampled> usual = new ArrayList<>();
    List<Sampled> odd = new ArrayList<>();
    for (int i = 0; i < requests.size(); i++) {
      (counts.getOrDefault(forms.get(i), 0L) < RARE_SHARE * requests.size() ? odd : usual)
          .add(requests.get(i));
    }
    // Names that hold titles or digests have many forms, and none of them is odd.
    return odd.isEmpty() || odd.size() > 2 * RARE_SHARE * requests.size()
        ? Stream.of(requests)
        : Stream.of(usual, odd);
  }

  /** The largest first. */
  private static List<List<Sampled>> group(List<Sampled> requests, Function<Sampled, String> key) {
    return requests.stream()
        .collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .sorted(Comparator.comparingInt(group -> -group.size()))
        .toList();
  }

  /**
   * URLs of one depth may be of several layouts. They are divided by their endings, names or a
   * folder if that explains more.
   */
  private static List<Part> divide(Part whole, int levels) {
    List<Sampled> requests = whole.requests();
    int depth = whole.roles().template.depth;
    Optional<Part> other = levels > 0 ? findOtherPackager(whole) : Optional.empty();
    if (other.isPresent()) {
      Set<Sampled> taken = new HashSet<>(other.get().requests());
      List<Sampled> rest = requests.stream().filter(request -> !taken.contains(request)).toList();
      return Stream.concat(
              divide(other.get(), levels - 1).stream(),
              divide(new Part(new Roles(new Template(rest)), whole.pinned()), levels).stream())
          .toList();
    }
    Optional<Part> inParts = findParts(whole);
    if (inParts.isPresent()) {
      // Its pattern also fits the whole segments, of which a player fetches too few to learn from.
      LayoutReader reader =
          new LayoutReader(
              PatternWriter.write(inParts.get().roles(), whole.pinned()),
              UrlLayout.Naming.LEARNED,
              0);
      List<Sampled> rest =
          requests.stream().filter(request -> LayoutSurvey.name(reader, request) == null).toList();
      if (rest.size() < requests.size()) {
        return Stream.concat(
                inParts.stream(),
                rest.isEmpty()
                    ? Stream.empty()
                    : divide(new Part(new Roles(new Template(rest)), whole.pinned()), levels)
                        .stream())
            .toList();
      }
    }
    List<Part> best = List.of(whole);
    // Way -1 divides by the file's ending, way 0 by the form of its name, and any other by that
    // folder.
    for (int way = -1;
        levels > 0 && way < Math.min(depth, 4) && fit(best) < 0.97 * requests.size();
        way++) {
      int slot = way;
      List<List<Sampled>> groups =
          group(
              requests,
              request ->
                  slot > 0
                      ? request.slots().get(slot)
                      : slot < 0
                          ? request.extension()
                          : request
                              .slots()
                              .get(depth)
                              .replaceAll("[\\p{L}\\d]*\\p{L}", "a")
                              .replaceAll("\\d+", "0"));
      // Renditions belong together, however their runs look apart.
      boolean ofRenditions =
          whole.roles().placesOf(UrlPattern.Role.RENDITION).stream()
              .anyMatch(place -> whole.roles().template.slot(place) == slot);
      if (groups.size() > 1 && groups.size() <= MOST_PARTS && !ofRenditions) {
        Set<Integer> pinned = new HashSet<>(whole.pinned());
        if (slot > 0) {
          pinned.add(slot);
        }
        List<Part> parts =
            groups.stream().map(group -> new Part(new Roles(new Template(group)), pinned)).toList();
        boolean filesApart =
            slot < 0
                && whole.roles().position != null
                && parts.stream().anyMatch(part -> part.roles().position == null);
        best = fit(parts) > fit(best) + (filesApart ? 0 : 0.05 * requests.size()) ? parts : best;
      }
    }
    return best.size() == 1
        ? best
        : best.stream().flatMap(part -> divide(part, levels - 1).stream()).toList();
  }

  /**
   * A top folder whose requests show other roles by themselves than among the rest. Runs come out
   * well under wrong roles too, so the fit does not show that.
   */
  private static Optional<Part> findOtherPackager(Part whole) {
    Roles roles = whole.roles();
    for (int slot = 1; slot < Math.min(3, roles.template.depth); slot++) {
      int folderSlot = slot;
      List<List<Sampled>> groups =
          group(whole.requests(), request -> request.slots().get(folderSlot));
      if (groups.size() > 1) {
        Set<Integer> pinned = new HashSet<>(whole.pinned());
        pinned.add(slot);
        if (groups.size() > MOST_PARTS || roles.isSwitched(slot)) {
          return Optional.empty();
        }
        List<Part> parts =
            groups.stream()
                .filter(group -> group.stream().filter(Sampled::followed).count() >= Roles.FEW)
                .map(group -> new Part(new Roles(new Template(group)), pinned))
                .toList();
        // Roles mean nothing while parts and whole segments are mixed.
        List<Part> inParts = parts.stream().filter(part -> findParts(part).isPresent()).toList();
        if (!inParts.isEmpty()) {
          Sampled example = findParts(inParts.get(0)).orElseThrow().requests().get(0);
          String folder = example.slots().get(slot);
          boolean elsewhereToo =
              whole.requests().stream()
                  .anyMatch(
                      other ->
                          other.formOfName().equals(example.formOfName())
                              && !other.slots().get(folderSlot).equals(folder));
          return elsewhereToo ? Optional.empty() : Optional.of(inParts.get(0));
        }
        return parts.stream()
            .filter(
                part ->
                    Disagreement.exists(part.roles(), roles)
                        || Disagreement.isOtherwiseNamed(part.roles(), roles, folderSlot))
            .findFirst();
      }
    }
    return Optional.empty();
  }

  /** The requests for parts of segments, if they lie among others that have fewer numbers. */
  private static Optional<Part> findParts(Part whole) {
    List<List<Sampled>> groups =
        group(whole.requests(), request -> Integer.toString(request.numbersInName()));
    return groups.stream()
        .filter(
            group ->
                groups.size() > 1 && group.size() >= Roles.FEW && group.get(0).numbersInName() >= 2)
        .limit(3)
        .map(Template::new)
        .filter(template -> Counter.find(template).filter(Counter::isOfParts).isPresent())
        .map(template -> new Part(new Roles(template), whole.pinned()))
        .filter(part -> part.roles().hasParts())
        .findFirst();
  }

  private static double fit(List<Part> parts) {
    return parts.stream()
        .mapToDouble(part -> part.roles().fit() * part.roles().template.rows.size())
        .sum();
  }

  /** Empty for URLs that are not media. */
  private Optional<UrlLayout> layout(Part part) {
    Roles roles = part.roles();
    List<Sampled> requests = part.requests();
    boolean endings = requests.stream().allMatch(Sampled::endsLikeMedia);
    if (roles.template.followed().isEmpty() || !(endings || roles.position != null)) {
      return Optional.empty();
    }
    String pattern = PatternWriter.write(roles, part.pinned());
    UrlLayout layout =
        LayoutSurvey.of(
            requests,
            pattern,
            endings && isUsual(roles, requests, pattern)
                ? UrlLayout.Naming.KNOWN
                : UrlLayout.Naming.LEARNED,
            roles.unordered,
            timed);
    // Pages and answers of an API are numbered too, but they do not come at a steady pace.
    return endings
            || layout.numbering().seconds() > 0
            || roles.usualSize() >= 10 * SMALLEST_SEGMENT_BYTES
            || (!timed && layout.settled())
        ? Optional.of(layout)
        : Optional.empty();
  }

  /** Whether the habits of known packagers give names that nothing in the log contradicts. */
  private static boolean isUsual(Roles roles, List<Sampled> requests, String pattern) {
    LayoutReader learned = new LayoutReader(pattern, UrlLayout.Naming.LEARNED, 0);
    LayoutReader known = new LayoutReader(pattern, UrlLayout.Naming.KNOWN, 0);
    Position position = roles.position;
    if (position != null && position.counter() != null) {
      return false;
    }
    boolean numbered = position != null && !position.isRange();
    Set<List<String>> objects = new HashSet<>();
    Set<List<String>> titles = new HashSet<>();
    for (Sampled request : requests) {
      MediaName ours = LayoutSurvey.name(learned, request);
      MediaName usual = LayoutSurvey.name(known, request);
      if (ours == null || usual == null) {
        continue;
      }
      boolean wrongNumber =
          numbered
              ? ours.segment() != usual.segment()
              : usual.segment() != MediaName.WHOLE_FILE
                  && (position != null
                      || roles.unordered
                      || (roles.usualSize() >= Roles.FILE_BYTES
                          && FileKinds.isVideoFile(request.extension())));

      if (wrongNumber
          || ours.rangeStart() != null
          || (roles.unordered && !ours.detail().isEmpty())
          || (!ours.detail().isEmpty()
              && roles.placesOf(UrlPattern.Role.DETAIL).stream()
                  .anyMatch(place -> !roles.template.isQuery(place)))) {
        return false;
      }
      objects.add(
          Stream.of(ours, usual)
              .map(
                  name ->
                      List.of(name.video(), name.rendition(), name.segment(), name.detail())
                          .toString())
              .toList());
      titles.add(List.of(ours.video(), usual.video()));
    }
    // Without runs, the log cannot tell a title from a rendition or a number.
    return Disagreement.isFunction(objects, 1)
        && (position == null
            || (Disagreement.isFunction(titles, 0)
                && (!roles.switching || Disagreement.isFunction(titles, 1))));
  }
}

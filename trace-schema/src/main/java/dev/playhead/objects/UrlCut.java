package dev.playhead.objects;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Stems;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A path and its query as they were logged, with the places of the parts that may be tokens.
 * Nothing is decoded before it is split.
 */
final class UrlCut {
  private final String target;
  private final List<Found> found = new ArrayList<>(2);

  /**
   * A part's value, from {@code value} to {@code to}. A parameter starts earlier, with its name.
   */
  record Found(int part, int from, int value, int to) {}

  UrlCut(String target, List<KeyProof.Part> parts) {
    this.target = target;
    int query = Urls.queryMark(target);
    for (int place = 0; place < parts.size(); place++) {
      KeyProof.Part part = parts.get(place);
      switch (part.kind()) {
        case NAMED_PARAMETER, PARAMETER -> findParameter(place, part.name(), query);
        case FOLDER -> findWords(place, part, query);
        case NAMED_IN_PATH -> {
          for (Stems.Place token : Urls.namedTokens(target.substring(0, query))) {
            found.add(new Found(place, token.from(), token.from(), token.to()));
          }
        }
        case HOST -> {}
      }
    }
    found.sort(Comparator.comparingInt(Found::from));
  }

  List<Found> found() {
    return found;
  }

  String value(Found token) {
    return target.substring(token.value(), token.to());
  }

  /**
   * The URL with other values. For null a part goes, together with a separator, and a query that
   * loses all its parameters loses its question mark.
   */
  String with(Function<Found, @Nullable String> values) {
    if (found.isEmpty()) {
      return target;
    }
    StringBuilder url = new StringBuilder(target.length());
    int copied = 0;
    for (Found token : found) {
      if (token.from() < copied) {
        continue;
      }
      String value = values.apply(token);
      url.append(target, copied, value == null ? token.from() : token.value());
      copied = token.to();
      char before = url.isEmpty() ? '/' : url.charAt(url.length() - 1);
      char after = copied < target.length() ? target.charAt(copied) : '?';
      if (value != null) {
        url.append(value);
      } else if ((before == '?' && after == '&') || (before == '/' && after != '?')) {
        copied++;
      } else if (!Character.isLetterOrDigit(before) && before != '/') {
        url.setLength(url.length() - 1);
      }
    }
    return url.append(target, copied, target.length()).toString();
  }

  private void findParameter(int part, String name, int query) {
    for (int from = query + 1, to; from < target.length(); from = to + 1) {
      to = target.indexOf('&', from);
      to = to < 0 ? target.length() : to;
      if (target.startsWith(name, from)
          && to > from
          && Urls.nameEnd(target, from, to) == from + name.length()) {
        found.add(new Found(part, from, name.isEmpty() ? from : from + name.length() + 1, to));
      }
    }
  }

  private void findWords(int place, KeyProof.Part part, int query) {
    TokenFolder folder = requireNonNull(part.folder());
    Stems.Place slot = folder.slotIn(target, query);
    if (slot == null) {
      return;
    }
    String name = target.substring(slot.from(), slot.to());
    Words words = part.words();
    Stems.Place inName = words == null ? new Stems.Place(0, name.length()) : words.in(name);
    if (inName != null && folder.fits(name.substring(inName.from(), inName.to()))) {
      found.add(
          new Found(
              place,
              slot.from() + inName.from(),
              slot.from() + inName.from(),
              slot.from() + inName.to()));
    }
  }
}

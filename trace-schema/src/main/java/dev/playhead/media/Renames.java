package dev.playhead.media;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.ObjectKeys;
import dev.playhead.trace.Event;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The new readings of URLs that earlier ingests read otherwise. An object has one reading, so their
 * stored events are given the new one too. Those hold no URLs, but the keys of a series lie as far
 * apart as its numbers do.
 */
public final class Renames implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Integer, Name> bySeries = new HashMap<>();
  private final Map<Long, Name> byKey = new HashMap<>();

  /** The reading of the URL with that key. */
  private record Name(long key, Event.Name reading) implements Serializable {}

  /** {@code earlier} is how the same request would have been read, or null if that is unknown. */
  public void add(RequestNamer.Named named, @Nullable Event earlier) {
    Event event = named.event();
    if (event.isOther() || (earlier != null && place(earlier).equals(place(event)))) {
      return;
    }
    Name name = new Name(requireNonNull(event.urlKey()), event.name());
    if (Objects.equals(event.segment(), named.request().number())) {
      bySeries.putIfAbsent(ObjectKeys.series(name.key), name);
    } else {
      byKey.putIfAbsent(name.key, name);
    }
  }

  public void add(Renames other) {
    other.bySeries.forEach(bySeries::putIfAbsent);
    other.byKey.forEach(byKey::putIfAbsent);
  }

  public boolean isEmpty() {
    return bySeries.isEmpty() && byKey.isEmpty();
  }

  public Event apply(Event old) {
    Long key = old.isOther() ? null : old.urlKey();
    Name name = key == null ? null : byKey.getOrDefault(key, bySeries.get(ObjectKeys.series(key)));
    if (key == null || name == null) {
      return old;
    }
    Long segment = name.reading.segment();
    return old.read(
        segment == null || key == name.key
            ? name.reading
            : name.reading.numbered(ObjectKeys.number(key, name.key, segment)));
  }

  private static List<?> place(Event event) {
    return Arrays.asList(event.video(), event.rendition(), event.segment(), event.variant());
  }
}

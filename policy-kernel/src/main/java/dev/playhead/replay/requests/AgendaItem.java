package dev.playhead.replay.requests;

/** Something that the expander has to do at a time. At equal times the earlier play goes first. */
abstract class AgendaItem implements Comparable<AgendaItem> {
  long timeMicros;

  /** The number of the play, in the order of the trace. */
  long order;

  @Override
  public final int compareTo(AgendaItem other) {
    return timeMicros != other.timeMicros
        ? Long.compare(timeMicros, other.timeMicros)
        : Long.compare(order, other.order);
  }
}

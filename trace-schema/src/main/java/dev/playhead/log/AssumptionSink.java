package dev.playhead.log;

/** Hears what a reader takes for granted. */
@FunctionalInterface
public interface AssumptionSink {
  /** A sentence for people, with the flag that replaces the assumption. */
  void accept(String assumption);

  /** The reader goes by the order of the lines, so it must see the file from its start. */
  default void reliesOnOrder() {}
}

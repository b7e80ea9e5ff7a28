package dev.playhead.log;

import java.io.IOException;

/** A kind of log: how to know it, and how to read it. */
interface LogFormat {
  String name();

  boolean recognizes(LogFile file, ReadOptions options) throws IOException;

  /** {@code assumptions} hears of each thing that the reader takes for granted, as it does so. */
  LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) throws IOException;

  /** Whether it has columns for the mapping to name. */
  default boolean honours(Mapping mapping) {
    return false;
  }
}

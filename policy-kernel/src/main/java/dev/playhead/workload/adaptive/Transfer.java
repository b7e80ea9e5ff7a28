package dev.playhead.workload.adaptive;

/** A response on its way. Times are seconds since the log's start. */
record Transfer(Resource resource, double start, double end, long bytes) {

  /** What is left of it if the player hangs up at that time. */
  Transfer cutAt(double time) {
    return new Transfer(resource, start, time, (long) (bytes * (time - start) / (end - start)));
  }
}

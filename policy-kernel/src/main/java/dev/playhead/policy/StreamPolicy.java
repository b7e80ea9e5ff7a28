package dev.playhead.policy;

/** A policy that also sees who requests a block, and when. A stream is a session on one video. */
public interface StreamPolicy extends Policy {
  /**
   * Announces a request before it is looked up. Stream numbers are small; a number that is not in
   * use starts a new stream.
   */
  void onRequest(long timeMicros, int stream, int block);

  /**
   * The stream logged a stop, timed out or left its rendition. Its number may be given to a later
   * one.
   */
  void onStreamEnd(int stream);
}

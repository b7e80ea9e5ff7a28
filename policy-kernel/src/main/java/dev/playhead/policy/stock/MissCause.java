package dev.playhead.policy.stock;

/** Why a request did not find what it asked for. */
public enum MissCause {
  /** Nobody has asked for it before. */
  FIRST,
  /** Its lifetime or its idle time is over. */
  EXPIRED,
  /** The cache did not store it at the last request, or has not finished fetching it. */
  NOT_ADMITTED,
  /** It had to make room. */
  EVICTED
}

package dev.playhead.log;

/** What an HTTP log may say of a request. */
enum HttpField {
  TIME,
  CLIENT,
  /** The address that a proxy passed on. */
  FORWARDED,
  USER,
  AGENT,
  METHOD,
  URL,
  QUERY,
  HOST,
  /** The seconds that the request took. */
  ELAPSED,
  STATUS,
  /** What was sent, which an abort makes less than the object and headers make more. */
  BYTES,
  /** The Content-Length of the response. */
  SIZE,
  /** A Range or Content-Range header, or the first byte of one. */
  RANGE,
  CACHE,
  SERVER,
  SESSION,
  /** The Content-Type of the response. */
  MIME,
  /** The title, in a log that has only ids for URLs. */
  VIDEO,
  /** CMCD sent as headers. */
  CMCD
}

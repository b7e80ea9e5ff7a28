package dev.playhead.advise;

import dev.playhead.advise.stock.Deployment;

/** How caches stand to each other. */
enum Layout {
  /** All requests meet in one cache. */
  ONE,
  /** Each edge has a cache for its own viewers. */
  SEPARATE,
  /** The edges divide the objects or the titles, and fetch from each other. */
  HASHED,
  /** Separate edges fetch from one further cache. */
  SHIELD;

  /** As the tables have it. */
  String word() {
    return Deployment.word(this);
  }
}

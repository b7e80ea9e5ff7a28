package dev.playhead.advise.stock;

/** Who decides whether a viewer gets a file. */
public enum Access {
  /** The origin judges every request, and the cache only saves it the body. */
  CHECKED,
  /** Nobody: the operator says that anyone may see the files. */
  PUBLIC
}

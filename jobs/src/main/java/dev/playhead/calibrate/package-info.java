/** Fits the models of stock servers to the hits and misses that a log records. */
package dev.playhead.calibrate;

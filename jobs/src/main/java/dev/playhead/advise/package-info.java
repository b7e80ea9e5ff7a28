/** Finds the size and the settings that meet a target. */
package dev.playhead.advise;

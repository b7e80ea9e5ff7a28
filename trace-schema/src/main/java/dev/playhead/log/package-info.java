/** Reads a log: its bytes as lines, their values, and one file for each format. */
@Internal
package dev.playhead.log;

import dev.playhead.api.Internal;

/** Learns how a real audience behaves, and draws a synthetic one that does the same. */
@Internal
package dev.playhead.workload.twin;

import dev.playhead.api.Internal;

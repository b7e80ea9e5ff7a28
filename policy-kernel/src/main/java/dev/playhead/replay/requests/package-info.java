/** The trace's side of a replay: numbers its blocks, and expands its plays into requests. */
@Internal
package dev.playhead.replay.requests;

import dev.playhead.api.Internal;

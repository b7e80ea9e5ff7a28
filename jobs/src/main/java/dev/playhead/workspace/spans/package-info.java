/** A workspace's plays and requests in order of time, cached for replays. */
@Internal
package dev.playhead.workspace.spans;

import dev.playhead.api.Internal;

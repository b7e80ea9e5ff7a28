/** A workspace's plays and requests, compiled into the traces that caches replay. */
@Internal
package dev.playhead.workspace.traces;

import dev.playhead.api.Internal;

/**
 * Turns synthetic viewings into the requests of adaptive players, and keeps the truth about each.
 */
@Internal
package dev.playhead.workload.adaptive;

import dev.playhead.api.Internal;

/** Learns from a sample of requests what the parts of their URLs mean. */
@Internal
package dev.playhead.media.learn;

import dev.playhead.api.Internal;

/** The few shapes of Spark job that all of Playhead's are made of. */
@Internal
package dev.playhead.tasks;

import dev.playhead.api.Internal;

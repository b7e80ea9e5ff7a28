/** Works out again what new or erased lines have made stale. */
package dev.playhead.renew;

/** Models the origin: how many streams it can carry, and whether frames arrive in time. */
package dev.playhead.server;

/** The policies for a running cache, one request at a time. */
package dev.playhead.online;

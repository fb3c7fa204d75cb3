/** What Phaselock's own modules share, and no other program should call. */
package dev.phaselock.bridge.internal;

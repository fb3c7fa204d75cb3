/**
 * Gives a device's samples their indices and their wall times. It reads no clock itself, so every
 * fault of timing can be replayed in a test.
 */
package dev.phaselock.bridge.live.clock;

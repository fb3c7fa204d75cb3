/**
 * Runs sources as time passes: devices with their reconnects and markers, the simulator, and
 * replayed files. {@code Sources} registers each kind of device.
 */
package dev.phaselock.bridge.live;

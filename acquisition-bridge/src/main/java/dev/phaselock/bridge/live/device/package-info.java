/**
 * What a driver implements. A driver only decodes: it says what arrived and when, and leaves
 * indices, time and reconnecting to the packages that call it.
 */
package dev.phaselock.bridge.live.device;

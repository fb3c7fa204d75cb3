/** Lab Streaming Layer, through the user's own liblsl. */
package dev.phaselock.bridge.live.lsl;

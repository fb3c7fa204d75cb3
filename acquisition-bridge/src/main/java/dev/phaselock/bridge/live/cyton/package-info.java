/** The OpenBCI Cyton, with or without a Daisy, over its USB dongle's serial port. */
package dev.phaselock.bridge.live.cyton;

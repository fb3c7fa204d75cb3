/** The Remote Data Access server of BrainVision Recorder, and servers that mimic it. */
package dev.phaselock.bridge.live.rda;

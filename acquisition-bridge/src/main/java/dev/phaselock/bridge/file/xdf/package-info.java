/** The Extensible Data Format 1.0, in which LabRecorder saves Lab Streaming Layer streams. */
package dev.phaselock.bridge.file.xdf;

/**
 * Simulated EEG with known truth. Every value is a function of a seed and the sample's index, so it
 * does not depend on the block size or on where a run starts.
 */
package dev.phaselock.bridge.simulator;

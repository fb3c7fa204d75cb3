/**
 * The fully-traversed DFT of Huang et al. 2018: the phase at a window's centre, free of leakage.
 */
package dev.phaselock.dsp.phase;

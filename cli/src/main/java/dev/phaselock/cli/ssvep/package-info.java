/**
 * The commands around SSVEP decoding: {@code stimulus}, {@code calibrate} and {@code evaluate}, and
 * the simulated responses to each paradigm.
 */
package dev.phaselock.cli.ssvep;

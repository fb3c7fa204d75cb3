/**
 * Brings several subjects' analytic signals onto one grid of wall time, and measures them there.
 */
package dev.phaselock.dsp.groups;

/**
 * The phase of a rhythm now, from past samples alone. The zero-phase filter is applied to the past,
 * and what the future will add to it is forecast by a regression that learns while it runs.
 */
package dev.phaselock.dsp.causal;

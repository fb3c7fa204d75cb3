package dev.phaselock.dsp.locking;

/**
 * Some rows of complex values, lent. From {@code at}, each row has its leads' real parts and then
 * their imaginary parts, both padded to the kernels' width.
 */
record Phasors(float[] values, int at, int count, int leads) {}

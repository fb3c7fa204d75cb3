/**
 * The {@code analytic} section: each band's instantaneous phase, which also feeds the locking
 * stages.
 */
package dev.phaselock.jobs.analytic;

/** Which files are replayed together, and at which times. Only Phaselock's own modules use it. */
package dev.phaselock.jobs.replay.internal;

/** The {@code phase} section: the fully-traversed DFT over sliding windows. */
package dev.phaselock.jobs.phase;

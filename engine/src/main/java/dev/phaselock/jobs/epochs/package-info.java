/** The {@code epochs} section: event-related phase locking, over latency and frequency. */
package dev.phaselock.jobs.epochs;

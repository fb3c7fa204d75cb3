/** The {@code quality} section: its records, its events, and what it tells the other stages. */
package dev.phaselock.jobs.quality;

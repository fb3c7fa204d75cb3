/** What locking within a subject shares with locking between subjects. */
package dev.phaselock.jobs.locking.internal;

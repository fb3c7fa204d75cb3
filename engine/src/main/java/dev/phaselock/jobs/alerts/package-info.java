/**
 * The {@code alerts} section: events that start and end while a result stays beyond a threshold.
 */
package dev.phaselock.jobs.alerts;

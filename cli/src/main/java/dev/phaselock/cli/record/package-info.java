/** From the topics to an archive that only grows: {@code record} and {@code up --record}. */
package dev.phaselock.cli.record;

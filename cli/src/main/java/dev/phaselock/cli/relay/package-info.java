/** Passes results from Kafka on to programs that have no Kafka client. */
package dev.phaselock.cli.relay;

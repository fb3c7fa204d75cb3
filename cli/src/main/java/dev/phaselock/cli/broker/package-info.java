/** A real Kafka broker inside this JVM, and the command that runs it alone. */
package dev.phaselock.cli.broker;

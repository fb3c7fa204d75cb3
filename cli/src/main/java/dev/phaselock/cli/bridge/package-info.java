/** The {@code bridge} command, and the flags by which every command reaches Kafka. */
package dev.phaselock.cli.bridge;

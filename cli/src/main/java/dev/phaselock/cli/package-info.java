/** The {@code phaselock} command. Each subcommand lives in the package of its task. */
package dev.phaselock.cli;

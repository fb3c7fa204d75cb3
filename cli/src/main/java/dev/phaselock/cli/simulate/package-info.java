/** Simulated subjects that suit a configuration, their truth, and the command that writes them. */
package dev.phaselock.cli.simulate;

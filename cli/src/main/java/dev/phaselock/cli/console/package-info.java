/** The terminal: progress lines, and Ctrl-C. */
package dev.phaselock.cli.console;

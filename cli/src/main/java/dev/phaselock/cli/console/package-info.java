/** The terminal: progress lines, Ctrl-C, and the flags that many commands share. */
package dev.phaselock.cli.console;

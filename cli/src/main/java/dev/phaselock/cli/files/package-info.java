/** The commands that look into one recording, and the options of all commands that read files. */
package dev.phaselock.cli.files;

/**
 * From recordings or topics to a folder of results: the commands {@code run} and {@code collect}.
 */
package dev.phaselock.cli.run;

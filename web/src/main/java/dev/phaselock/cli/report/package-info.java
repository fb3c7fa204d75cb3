/** Samples a folder of results, in any format, and writes it up as one HTML file. */
package dev.phaselock.cli.report;

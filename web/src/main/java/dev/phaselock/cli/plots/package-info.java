/**
 * What the report and the dashboard share: result rows gathered into the data of plots, and the
 * page that draws them.
 */
package dev.phaselock.cli.plots;

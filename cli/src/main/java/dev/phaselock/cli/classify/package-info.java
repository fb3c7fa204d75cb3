/** Seraj and Sameni's case study: tells marker texts apart by the PLVs of their windows. */
package dev.phaselock.cli.classify;

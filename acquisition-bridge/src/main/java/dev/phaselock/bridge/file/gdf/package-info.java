/** The General Data Format for biosignals, versions 1 and 2 (Schlögl 2006). */
package dev.phaselock.bridge.file.gdf;

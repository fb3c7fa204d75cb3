/**
 * Finds recordings on disk and reads them as blocks. What all formats share is here: the choice of
 * channels, units, triggers and time. Each format has a sub-package.
 */
package dev.phaselock.bridge.file;

/** The FIF files of MNE and Neuromag: continuous or epoched, in one file or split over several. */
package dev.phaselock.bridge.file.fif;

/** EEGLAB datasets: a MATLAB file that holds the samples, or names a .fdt file of them. */
package dev.phaselock.bridge.file.eeglab;

/** The variables of MATLAB files of version 5 to 7.3, for the formats that are kept in them. */
package dev.phaselock.bridge.file.internal.mat;

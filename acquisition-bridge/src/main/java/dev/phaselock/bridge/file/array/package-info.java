/** Plain arrays from MATLAB and NumPy, whose axes the user names. */
package dev.phaselock.bridge.file.array;

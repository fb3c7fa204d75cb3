/** BrainVision recordings: a .vhdr header, a .vmrk file of markers, and binary or text samples. */
package dev.phaselock.bridge.file.brainvision;

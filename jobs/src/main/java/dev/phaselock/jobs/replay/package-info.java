/** Replays in this JVM: files as the job's input, and a folder as its sink. */
package dev.phaselock.jobs.replay;

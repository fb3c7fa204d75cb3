/** Replays in this JVM: files as the job's input and a folder as its sink, or without Flink. */
package dev.phaselock.jobs.replay;

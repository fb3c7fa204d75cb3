/**
 * Everything between an amplifier or a file and the samples topic. It runs on an acquisition PC,
 * without Flink.
 */
package dev.phaselock.bridge;

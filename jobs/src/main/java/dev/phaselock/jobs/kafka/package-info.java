/**
 * The job's ends in Kafka: the samples topic as its input, the result topics as its sink, and
 * reading those back.
 */
package dev.phaselock.jobs.kafka;

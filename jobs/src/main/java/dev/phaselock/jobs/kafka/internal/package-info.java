/**
 * The job's source and sink in Kafka, and the only package that may use the types that Flink's
 * Kafka connector marks as {@code @Internal}. Its public builders cannot keep secrets out of the
 * job graph, read partitions in step, report deleted records or check a failed commit. Run the
 * fault suite after any change of the connector's version.
 */
package dev.phaselock.jobs.kafka.internal;

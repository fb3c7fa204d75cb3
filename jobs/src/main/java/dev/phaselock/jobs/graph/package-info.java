/**
 * The one Flink graph that every mode runs, its keyed operator, and how elements and state are
 * serialized.
 */
package dev.phaselock.jobs.graph;

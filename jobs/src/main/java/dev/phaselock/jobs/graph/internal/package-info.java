/** What the inputs of the graph share. */
package dev.phaselock.jobs.graph.internal;

/** The job that runs until it is stopped, on embedded Flink. */
package dev.phaselock.cli.job;

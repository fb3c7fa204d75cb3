/** The live job: the commands {@code job} and {@code up}, and the job jar's entry point. */
package dev.phaselock.cli.job;

/** The simulated lab that {@code demo} runs, and how its results are set beside the truth. */
package dev.phaselock.cli.demo;

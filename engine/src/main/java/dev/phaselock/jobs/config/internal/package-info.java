/** How settings are compared, which the engine and the job must do alike. */
package dev.phaselock.jobs.config.internal;

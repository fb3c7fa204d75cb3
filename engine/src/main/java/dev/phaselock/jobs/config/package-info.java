/** The configuration file: its top-level keys, and the register of its sections. */
package dev.phaselock.jobs.config;

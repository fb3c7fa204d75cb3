/** The {@code groups} section: what each member sends its group, and the group's records. */
package dev.phaselock.jobs.groups;

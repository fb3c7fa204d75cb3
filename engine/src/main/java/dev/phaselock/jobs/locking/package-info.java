/** The {@code plv} and {@code itpc} sections: phase locking between leads, and across trials. */
package dev.phaselock.jobs.locking;

/** Results on their way out: the encoded record, and the folder of sorted files that it ends in. */
package dev.phaselock.jobs.output;

/** What several formats share, and the core does not use. It may change with any release. */
package dev.phaselock.bridge.file.internal;

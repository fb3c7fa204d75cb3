/** Follows the result topics, and serves what they say to browsers that ask. */
package dev.phaselock.cli.dashboard;

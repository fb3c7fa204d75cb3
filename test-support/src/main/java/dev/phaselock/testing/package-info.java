/** What the tests of several modules share. Nothing here ships. */
package dev.phaselock.testing;

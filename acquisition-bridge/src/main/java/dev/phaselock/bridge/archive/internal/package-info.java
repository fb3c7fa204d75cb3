/** The names of an archive's parts and their block lists, which its writer and its reader share. */
package dev.phaselock.bridge.archive.internal;

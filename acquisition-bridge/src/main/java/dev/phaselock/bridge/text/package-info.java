/** Reads text as people save it: encodings, and the YAML of configuration files. */
package dev.phaselock.bridge.text;

/** Reads text as people save it, from encodings to YAML, and spells what messages quote. */
package dev.phaselock.bridge.text;

/**
 * What travels on the topics: the sample block, the result types and their Avro codecs. The classes
 * in {@code avro} are generated from the {@code .avsc} files.
 */
package dev.phaselock.schemas;

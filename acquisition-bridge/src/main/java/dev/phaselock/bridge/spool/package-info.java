/**
 * A bounded queue on disk between the devices and Kafka. Every live block passes through it, so an
 * outage or a crash loses nothing that was received.
 */
package dev.phaselock.bridge.spool;

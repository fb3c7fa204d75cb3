/** The client side of Kafka: its settings, the topics, and the publisher of sample blocks. */
package dev.phaselock.bridge.publish;

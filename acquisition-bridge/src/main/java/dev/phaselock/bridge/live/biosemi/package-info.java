/** BioSemi amplifiers, through the TCP server of ActiView. */
package dev.phaselock.bridge.live.biosemi;

/**
 * From an amplifier's channels to the leads that features see: repair, flatness and referencing.
 */
package dev.phaselock.dsp.leads;

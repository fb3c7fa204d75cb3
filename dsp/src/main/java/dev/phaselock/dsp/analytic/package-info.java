/**
 * The robust instantaneous phase of Seraj and Sameni 2016: a band's analytic signal through an
 * ensemble of perturbed zero-phase elliptic filters, as a stream.
 */
package dev.phaselock.dsp.analytic;

package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.PlvReading;
import java.util.List;

/**
 * One measured window of a group.
 *
 * @param reading covers every member, and holds for those that are present
 * @param recordings one for each member that is present
 */
public record GroupWindow(
    PlvReading reading, String label, List<Integer> present, List<String> recordings) {}

# Huang et al. 2018: each target is two half-fields on a 120 Hz display, coded by their phase difference.
# It needs no calibration. The paper's lag difference of 36 degrees is a latency of 92 ms.
channels: [POz]
phase:
  frequencies: [120/11, 12]
  window: 4s
  hop: 1s
decode:
  method: phase-difference
  frequencies: [120/11, 12]
  refresh: 120
  latency: 92ms
  window: 4s
  targets:
    - {id: "1", phases: [0, 0]}
    - {id: "2", phases: [0, 180]}

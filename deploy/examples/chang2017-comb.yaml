# Chang et al. 2017: eight LEDs at one frequency, 45 degrees apart.
# A cycle lasts only 32 ms, so calibrate unless the latency is known to within a millisecond or so.
channels: [Oz]
comb: {frequencies: [31.25], feedback: 0.98}
decode:
  method: comb
  feedback: 0.98
  latency: 140ms
  window: 4s
  targets:
    - {id: "1", frequency: 31.25, phase: 0}
    - {id: "2", frequency: 31.25, phase: 45}
    - {id: "3", frequency: 31.25, phase: 90}
    - {id: "4", frequency: 31.25, phase: 135}
    - {id: "5", frequency: 31.25, phase: 180}
    - {id: "6", frequency: 31.25, phase: 225}
    - {id: "7", frequency: 31.25, phase: 270}
    - {id: "8", frequency: 31.25, phase: 315}

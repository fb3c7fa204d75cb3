# Jia et al. 2011: 15 targets from three frequencies on a 60 Hz display, each a frame apart.
# Calibrate first. The paper picks the best bipolar lead among the channels; "spatial: learned" does better.
channels: [Oz, POz, PO3, PO4]
decode:
  method: projection
  spatial: bipolar
  equal-spacing: true
  latency: 130ms
  window: 2s
  targets:
    - {id: "1", frequency: 10, phase: 0}
    - {id: "2", frequency: 10, phase: -60}
    - {id: "3", frequency: 10, phase: -120}
    - {id: "4", frequency: 10, phase: -180}
    - {id: "5", frequency: 10, phase: -240}
    - {id: "6", frequency: 10, phase: -300}
    - {id: "7", frequency: 12, phase: 0}
    - {id: "8", frequency: 12, phase: -72}
    - {id: "9", frequency: 12, phase: -144}
    - {id: "10", frequency: 12, phase: -216}
    - {id: "11", frequency: 12, phase: -288}
    - {id: "12", frequency: 15, phase: 0}
    - {id: "13", frequency: 15, phase: -90}
    - {id: "14", frequency: 15, phase: -180}
    - {id: "15", frequency: 15, phase: -270}

# A keypad of 12 targets, laid out as by Nakanishi et al. 2015, for the most accurate decoder.
channels: [PO7, PO3, POz, PO4, PO8, O1, Oz, O2]
decode:
  method: auto
  refresh: 60
  latency: 140ms
  window: 1s
  targets:
    - {id: "1", frequency: 9.25, phase: 0}
    - {id: "2", frequency: 11.25, phase: 0}
    - {id: "3", frequency: 13.25, phase: 0}
    - {id: "4", frequency: 9.75, phase: 90}
    - {id: "5", frequency: 11.75, phase: 90}
    - {id: "6", frequency: 13.75, phase: 90}
    - {id: "7", frequency: 10.25, phase: 180}
    - {id: "8", frequency: 12.25, phase: 180}
    - {id: "9", frequency: 14.25, phase: 180}
    - {id: "10", frequency: 10.75, phase: 270}
    - {id: "11", frequency: 12.75, phase: 270}
    - {id: "12", frequency: 14.75, phase: 270}

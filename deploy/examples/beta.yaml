# The 40 targets of the BETA set (Liu et al. 2020), for --layout beta.
channels: [Pz, PO5, PO3, POz, PO4, PO6, O1, Oz, O2]
decode:
  method: auto
  refresh: 60
  latency: 130ms
  window: 1s
  targets:
    - {id: "1", frequency: 8.6, phase: 270}
    - {id: "2", frequency: 8.8, phase: 0}
    - {id: "3", frequency: 9, phase: 90}
    - {id: "4", frequency: 9.2, phase: 180}
    - {id: "5", frequency: 9.4, phase: 270}
    - {id: "6", frequency: 9.6, phase: 0}
    - {id: "7", frequency: 9.8, phase: 90}
    - {id: "8", frequency: 10, phase: 180}
    - {id: "9", frequency: 10.2, phase: 270}
    - {id: "10", frequency: 10.4, phase: 0}
    - {id: "11", frequency: 10.6, phase: 90}
    - {id: "12", frequency: 10.8, phase: 180}
    - {id: "13", frequency: 11, phase: 270}
    - {id: "14", frequency: 11.2, phase: 0}
    - {id: "15", frequency: 11.4, phase: 90}
    - {id: "16", frequency: 11.6, phase: 180}
    - {id: "17", frequency: 11.8, phase: 270}
    - {id: "18", frequency: 12, phase: 0}
    - {id: "19", frequency: 12.2, phase: 90}
    - {id: "20", frequency: 12.4, phase: 180}
    - {id: "21", frequency: 12.6, phase: 270}
    - {id: "22", frequency: 12.8, phase: 0}
    - {id: "23", frequency: 13, phase: 90}
    - {id: "24", frequency: 13.2, phase: 180}
    - {id: "25", frequency: 13.4, phase: 270}
    - {id: "26", frequency: 13.6, phase: 0}
    - {id: "27", frequency: 13.8, phase: 90}
    - {id: "28", frequency: 14, phase: 180}
    - {id: "29", frequency: 14.2, phase: 270}
    - {id: "30", frequency: 14.4, phase: 0}
    - {id: "31", frequency: 14.6, phase: 90}
    - {id: "32", frequency: 14.8, phase: 180}
    - {id: "33", frequency: 15, phase: 270}
    - {id: "34", frequency: 15.2, phase: 0}
    - {id: "35", frequency: 15.4, phase: 90}
    - {id: "36", frequency: 15.6, phase: 180}
    - {id: "37", frequency: 15.8, phase: 270}
    - {id: "38", frequency: 8, phase: 0}
    - {id: "39", frequency: 8.2, phase: 90}
    - {id: "40", frequency: 8.4, phase: 180}

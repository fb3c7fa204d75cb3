# The 40 targets of the Tsinghua Benchmark set (Wang et al. 2017), for --layout benchmark.
channels: [Pz, PO5, PO3, POz, PO4, PO6, O1, Oz, O2]
decode:
  method: auto
  refresh: 60
  latency: 140ms
  window: 1s
  targets:
    - {id: "1", frequency: 8, phase: 0}
    - {id: "2", frequency: 9, phase: 90}
    - {id: "3", frequency: 10, phase: 180}
    - {id: "4", frequency: 11, phase: 270}
    - {id: "5", frequency: 12, phase: 0}
    - {id: "6", frequency: 13, phase: 90}
    - {id: "7", frequency: 14, phase: 180}
    - {id: "8", frequency: 15, phase: 270}
    - {id: "9", frequency: 8.2, phase: 90}
    - {id: "10", frequency: 9.2, phase: 180}
    - {id: "11", frequency: 10.2, phase: 270}
    - {id: "12", frequency: 11.2, phase: 0}
    - {id: "13", frequency: 12.2, phase: 90}
    - {id: "14", frequency: 13.2, phase: 180}
    - {id: "15", frequency: 14.2, phase: 270}
    - {id: "16", frequency: 15.2, phase: 0}
    - {id: "17", frequency: 8.4, phase: 180}
    - {id: "18", frequency: 9.4, phase: 270}
    - {id: "19", frequency: 10.4, phase: 0}
    - {id: "20", frequency: 11.4, phase: 90}
    - {id: "21", frequency: 12.4, phase: 180}
    - {id: "22", frequency: 13.4, phase: 270}
    - {id: "23", frequency: 14.4, phase: 0}
    - {id: "24", frequency: 15.4, phase: 90}
    - {id: "25", frequency: 8.6, phase: 270}
    - {id: "26", frequency: 9.6, phase: 0}
    - {id: "27", frequency: 10.6, phase: 90}
    - {id: "28", frequency: 11.6, phase: 180}
    - {id: "29", frequency: 12.6, phase: 270}
    - {id: "30", frequency: 13.6, phase: 0}
    - {id: "31", frequency: 14.6, phase: 90}
    - {id: "32", frequency: 15.6, phase: 180}
    - {id: "33", frequency: 8.8, phase: 0}
    - {id: "34", frequency: 9.8, phase: 90}
    - {id: "35", frequency: 10.8, phase: 180}
    - {id: "36", frequency: 11.8, phase: 270}
    - {id: "37", frequency: 12.8, phase: 0}
    - {id: "38", frequency: 13.8, phase: 90}
    - {id: "39", frequency: 14.8, phase: 180}
    - {id: "40", frequency: 15.8, phase: 270}

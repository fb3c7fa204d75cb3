# Zhao et al. 2017: each target repeats a word of four bits and a separator.
# It needs no markers and no calibration.
channels: [Oz]
decode:
  method: tfsk
  frequencies: [7, 11, 15]   # 0, 1, separator
  bit: 1s
  targets:
    - {id: A, code: "0000"}
    - {id: B, code: "0001"}
    - {id: C, code: "0010"}
    - {id: D, code: "0011"}
    - {id: E, code: "0100"}
    - {id: F, code: "0101"}
    - {id: G, code: "0110"}
    - {id: H, code: "0111"}
    - {id: I, code: "1000"}
    - {id: J, code: "1001"}
    - {id: K, code: "1010"}
    - {id: L, code: "1011"}
    - {id: M, code: "1100"}
    - {id: N, code: "1101"}
    - {id: O, code: "1110"}
    - {id: P, code: "1111"}

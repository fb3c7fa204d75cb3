# Phase, comb, analytic signal and PLV on four leads.
channels: [C3, C4, Cz, Oz-POz]
phase: {frequencies: [20, 24.9], window: 2s, hop: 250ms}
comb: {frequencies: [24.9], feedback: 0.98}
analytic:
  bands: [{name: alpha, center: 10, pass: 1.5, stop: 2.5}]
  ensemble: 100
plv: {pairs: all, window: 4s, hop: 1s}

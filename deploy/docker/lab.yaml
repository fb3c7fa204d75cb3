# What the job in compose.yaml computes.
phase: {frequencies: [12], window: 2s, hop: 500ms}
analytic:
  bands: [{name: alpha, center: 10, pass: 2, stop: 3}]
  ensemble: 10
plv: {pairs: all, window: 4s, hop: 1s}

# Seraj and Sameni 2016: the instantaneous phase of a narrow band from 100 perturbed filters,
# and its locking between motor channels during each annotated trial. With `evaluate`, this is
# their case study. So narrow a band looks far ahead; widen it for live use.
channels: [FCz, C3, C4]
analytic:
  bands: [{name: theta, center: 7, pass: 0.3, stop: 0.5}]
  ensemble: 100
plv: {pairs: all, window: markers}

# Phase locking at rest, for docs/tutorial-eyes.md.
reference: average
channels: [F3, Fz, F4, C3, Cz, C4, P3, Pz, P4, O1, Oz, O2]
analytic: {bands: [theta, alpha, beta], emit: false}
plv: {pairs: all, window: 4s, hop: 1s, measures: [wpli]}
summary:
  regions: {front: [F3, Fz, F4], back: [O1, Oz, O2]}

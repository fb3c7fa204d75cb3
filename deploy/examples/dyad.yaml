# Phase locking between two people's epochs, for docs/tutorial-dyad.md.
channels: [F3, Fz, F4, C3, Cz, C4, P3, Pz, P4]
analytic: {bands: [alpha], emit: false}
groups:
  - {name: dyad, subjects: [1, 2], pairs: all, measures: [accorr]}
summary:
  regions: {front: [F3, Fz, F4], back: [P3, Pz, P4]}
  labels: none    # these files give every epoch a label of its own
  windows: all    # an epoch of one second is never settled

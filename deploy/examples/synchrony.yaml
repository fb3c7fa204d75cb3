# Alpha synchrony within and between two people who are recorded together.
# The band is wide, so that live results follow their samples by a few seconds.
channels: [Fz, Cz, Pz]
analytic:
  bands: [{name: alpha, center: 10, pass: 2, stop: 3}]
  ensemble: 10
  emit: false
plv: {pairs: all, window: 4s, hop: 1s, measures: [ciplv, wpli]}
groups:
  - name: dyad
    subjects: [alice, bob]
    band: alpha
    pairs: matching          # or all: every channel of one against every channel of the other
    window: 4s
    hop: 1s
    # offsets: {bob: -12ms}  # if bob's amplifier stamps its samples 12 ms late

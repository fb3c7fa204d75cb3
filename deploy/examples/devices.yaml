# One bridge for four amplifiers. docs/amplifiers.md explains each key.
#   phaselock bridge deploy/examples/devices.yaml --kafka 127.0.0.1:9092

# Each line sent to 127.0.0.1:5005 becomes a marker in every recording.
markers: [tcp:5005]

devices:
  - source: cyton:/dev/ttyUSB0
    subject: s01
    channels: [Fp1, Fp2, C3, C4, P7, P8, O1, O2]

  - source: lsl:g.USBamp
    subject: s02
    markers: [lsl:Stimuli]

  - source: biosemi:127.0.0.1:778
    subject: s03
    rate: 2048
    channels: [64, Status]

  - source: rda:127.0.0.1:51244
    subject: s04

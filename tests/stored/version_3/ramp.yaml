# `checkpoint` is from a run of this case that could not write its results. It has format version 3, and its flow.h5 a
# Navier-Stokes solution. Later releases must open them, so change nothing in this folder.
vehicle: {mesh: ramp.su2}
flight: {mach: 4, altitude: 50 km, duration: 2}
flow: {model: navier_stokes}
wall: {tolerance: 0.01, layers: [{material: steel_304, thickness: 1 mm}]}
probes: {a: {x: 0.6}}
output: {interval: 1, checkpoint_interval: 0}

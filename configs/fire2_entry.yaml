# FIRE II at 1,636 s: ionised air, a separated base, and shock-layer radiation as a field of its own.
name: FIRE II
vehicle: {shape: capsule, nose_radius: 0.9347, radius: 0.3358, shoulder_radius: 0.0102, aft_angle: 33, length: 0.3}
flight: {velocity: 11310, density: 8.57e-5, temperature: 210}
heating: {shock_radiation: true}
wall: {model: isothermal, temperature: 810}
probes:
  nose: {x: 0}

# At entry speed most of the air's energy is in free atoms, so a glassy wall runs far cooler than a metal one.
# Compare with --set heating.catalysis=full.
name: RAM-C II at entry speed
vehicle: {shape: sphere_cone, nose_radius: 0.1524, half_angle: 9, length: 1.295}
flight: {velocity: 7 km/s, altitude: 65 km}
heating: {catalysis: {efficiency: 0.01}}
wall: {model: steady, emissivity: 0.85}
probes:
  nose: {x: 0}
  flank: {x: 0.8}

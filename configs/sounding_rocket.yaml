# From the pad to thin air, with transition by a criterion.
name: Sounding rocket
vehicle: {shape: ogive_cylinder, nose_radius: 10 mm, radius: 0.1, ogive_length: 0.7, length: 1.5, resolution: coarse}
flight:
  trajectory:
    - {time: 0, velocity: 0, altitude: 0}
    - {time: 10, velocity: 600, altitude: 3 km}
    - {time: 25, velocity: 1500, altitude: 19 km}
    - {time: 60, velocity: 1100, altitude: 63 km}
    - {time: 160, velocity: 150, altitude: 125 km}
heating: {regime: transitional, transition: {re_theta_over_mach: 200}}
wall:
  layers:
    - {material: fused_silica, thickness: 3 mm}
probes:
  nose: {x: 0}
  shoulder: {x: 0.7}

# 'aeroheat study' finds how likely a tiled cone is to stay under its limit: see docs/studies.md.
name: Tiled cone, dispersed
vehicle: {shape: sphere_cone, nose_radius: 0.1524, half_angle: 9, length: 1.295, resolution: coarse}
flight: {mach: 7, altitude: 40 km, duration: 900}
wall:
  emissivity: 0.85
  layers:
    - {material: li900, thickness: 52 mm}
    - {material: aluminium_2024, thickness: 2 mm}
study:
  vary:
    flight.mach: {normal: [7, 0.15]}
    heating.factor: {lognormal: [1, 1.1]}
    wall.emissivity: {normal: [0.85, 0.04], max: 1}
    wall.layers.0.thickness: {uniform: [50 mm, 54 mm]}
  samples: 100
  seed: 1

# A trajectory: Euler solutions at a few anchors, heating and conduction at every step.
name: Biconic climbing to Mach 6
vehicle: {shape: biconic, nose_radius: 50 mm, half_angles: [14, 7], lengths: [0.4, 0.6]}
flight:
  trajectory:
    - {time: 0, mach: 2.5, altitude: 22 km}
    - {time: 40, mach: 6, altitude: 35 km}
    - {time: 120, mach: 5, altitude: 50 km}
wall:
  layers:
    - {material: fused_silica, thickness: 8 mm}
    - {material: aluminium_2024, thickness: 3 mm}
  back: {heat_transfer_coefficient: 10, temperature: 25 degC}
probes:
  nose: {x: 0}
  forecone: {x: 0.3}
  aftcone: {x: 0.8}

# Yan and Zheng (2023): a wall that cools downstream takes more heat than Eckert's law gives.
name: Radiating panel at Mach 5
vehicle: {shape: flat_plate, length: 2.1}
flight: {mach: 5, altitude: 30 km}
flow: {model: freestream}
heating: {method: boundary_layer}
wall:
  model: steady
  emissivity: 0.7
  layers:  # a steady wall needs only their conductivity
    - {material: {name: skin, density: 100, specific_heat: 1000, conductivity: 0.25}, thickness: 2 mm}
    - {material: {name: insulation, density: 100, specific_heat: 1000, conductivity: 0.0258}, thickness: 10 mm}
  back: {temperature: 300}
probes:
  front: {x: 0.1}
  middle: {x: 0.5}
  rear: {x: 2}

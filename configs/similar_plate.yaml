# Liu and Cao (2017), Table 1: the similarity solution with variable specific heat, at half the recovery temperature.
name: Similar solution at Mach 6
vehicle: {shape: flat_plate, length: 1}
flight: {mach: 6, altitude: 20 km}
gas: {model: vibrating, prandtl: 0.72}
flow: {model: freestream}
heating: {method: similarity}
wall: {model: isothermal, temperature: 696}
probes:
  metre: {x: 1}

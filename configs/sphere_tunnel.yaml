# Run 1 of Park et al., Acta Astronautica 187 (2021), in the H2K tunnel. They measured 96 kW/m2 at the nose.
name: Sphere in a cold tunnel
vehicle: {shape: sphere, radius: 12.5 mm}
flight: {velocity: 862.23, pressure: 1560, temperature: 65.33}
wall: {model: isothermal, temperature: 303}
probes:
  nose: {x: 0}

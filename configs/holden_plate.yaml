# Run 7 of Holden et al., AIAA 2010-4468, with transition where it was measured.
name: Flat plate in a shock tunnel
vehicle: {shape: flat_plate, length: 1.3}
flight: {velocity: 1780, density: 0.09483, temperature: 64}
flow: {model: freestream}
heating: {regime: transitional, transition: {x: 0.2, length: 0.25}}
wall: {model: isothermal, temperature: 300}

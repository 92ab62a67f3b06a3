# Run 5 of Holden and Kolly, AIAA 95-2279: a laminar attachment line.
name: Swept cylinder
vehicle: {shape: cylinder, radius: 1.5 in, sweep: 66.5}
flight: {velocity: 1558.29, density: 0.0183836, temperature: 52.96}
wall: {model: isothermal, temperature: 294}
probes:
  line: {x: 0}

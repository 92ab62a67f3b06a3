# Run 30 of Wadhams, Mundy, MacLean and Holden, J. Spacecraft 45(6), 2008, with transition where it was measured.
name: HIFiRE-1 cone in a shock tunnel
vehicle: {shape: sphere_cone, nose_radius: 2.5 mm, half_angle: 7, length: 1.1}
flight: {mach: 7.19, pressure: 4594.7, temperature: 226.44}
heating: {regime: transitional, transition: {x: 0.42, length: 0.17}}
wall: {model: isothermal, temperature: 296.7}

# Ji and Wang (2013), Case 1. The paper does not give the wall temperature; this is the free stream's.
name: RAM-C II at Mach 4
vehicle: {shape: sphere_cone, nose_radius: 0.1524, half_angle: 9, length: 1.295}
flight: {mach: 4, altitude: 60 km}
wall: {model: isothermal, temperature: 247}

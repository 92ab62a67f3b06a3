# 'aeroheat study' makes a table of forces and heating over Mach number and incidence: see docs/studies.md.
name: Forces and heating of a blunt cone
vehicle: {shape: sphere_cone, nose_radius: 0.1524, half_angle: 9, length: 1.295, resolution: coarse}
flight: {mach: 6, altitude: 35 km}
wall: {model: steady, emissivity: 0.8}
study:
  vary:
    flight.mach: [4, 6, 8]
    flight.angle_of_attack: [0, 10]

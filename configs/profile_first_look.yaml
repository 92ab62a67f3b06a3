# A first look at an outline of one's own: Newtonian pressures and radiative equilibrium need no flow solution.
name: Elliptic nose on a cylinder
vehicle:
  shape: profile
  points:  # [x, r]
    - [0, 0]
    - [0.00076, 0.00872]
    - [0.00304, 0.01736]
    - [0.01206, 0.0342]
    - [0.02679, 0.05]
    - [0.04679, 0.06428]
    - [0.07144, 0.0766]
    - [0.1, 0.0866]
    - [0.1316, 0.09397]
    - [0.16527, 0.09848]
    - [0.2, 0.1]
    - [0.6, 0.1]
flight: {mach: 6, altitude: 40 km, angle_of_attack: 4}
flow: {model: newtonian}
wall: {model: steady, emissivity: 0.85}

# The Mars Science Laboratory's shield, trimmed by an offset centre of mass and flown with lift at a fixed bank.
planet: mars
vehicle:
  shape: sphere_cone  # 4.5 m across
  nose_radius: 1.125
  half_angle: 70
  length: 0.7467
  resolution: coarse
  centre_of_mass: [1.35, 0, 0.097]
flight:
  entry: {radius: 3522.2 km, velocity: 6083.3, flight_path_angle: -15.4892, azimuth: 93.2065, latitude: -3.9186, frame: inertial}
  mass: 3152 kg
  angle_of_attack: trim
  bank: 60  # The real flight was guided; a table in time, [[0, 70], [80, -60], ...], reverses it.
  until: {mach: 3}
flow: {model: newtonian}  # For a first look in seconds. Remove it for Euler solutions, which take minutes.
heating: {regime: transitional, transition: {re_theta_over_mach: 200}}
wall: {model: steady, emissivity: 0.85}
probes:
  apex: {x: 0}
  lee: {x: 0.6, phi: 180}

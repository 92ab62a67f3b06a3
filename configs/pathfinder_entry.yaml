# Mars Pathfinder, flown from its entry state on its own drag. It measured 16 g near 78 s.
planet: mars
vehicle: {shape: sphere_cone, nose_radius: 0.6625, half_angle: 70, length: 0.4397}  # 2.65 m across
flight:
  entry: {radius: 3522.2 km, velocity: 7264, flight_path_angle: -14.06, azimuth: 253.148, latitude: 22.63, frame: inertial}
  mass: 585.3 kg
  until: {mach: 2}
heating: {shock_radiation: true}
wall: {model: steady, emissivity: 0.8}  # In radiative balance, as its published heating is.
probes:
  nose: {x: 0}
  flank: {x: 0.3}

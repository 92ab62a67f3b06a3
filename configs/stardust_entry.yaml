# Stardust's return at 12.9 km/s, with a PICA shield that ablates and lightens it. It was reconstructed at 32.9 g.
vehicle: {shape: sphere_cone, nose_radius: 0.2286, half_angle: 60, length: 0.1993}  # 0.8128 m across
flight:
  entry: {radius: 6503.14 km, velocity: 12.9 km/s, flight_path_angle: -8.21, azimuth: 102.9, latitude: 42, frame: inertial}
  mass: 45.8 kg
  until: {mach: 2}
heating: {shock_radiation: true}
wall:
  temperature: 253 K
  layers:
    - {material: pica, thickness: 58.2 mm}
    - {material: aluminium_2024, thickness: 2 mm}
probes:
  nose: {x: 0, depths: [10 mm, 20 mm]}

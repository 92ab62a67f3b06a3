# Ji and Wang (2013), Case 3. The paper does not give the wall; this is that of their Case 2.
name: RAM-C II cruise
vehicle: {shape: sphere_cone, nose_radius: 0.1524, half_angle: 9, length: 1.295}
flight: {mach: 5, altitude: 60 km, angle_of_attack: 6, duration: 1000}
wall:
  emissivity: 0.8
  layers:  # outermost first
    - {material: fused_silica, thickness: 20 mm}
    - {material: aluminium_2024, thickness: 2 mm}
probes:
  nose: {x: 0}
  belly: {x: 0.8, phi: 180}
  top: {x: 0.8, phi: 0}

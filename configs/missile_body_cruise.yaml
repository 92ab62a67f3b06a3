# The flight and the wall of Ji and Wang (2013), Case 2, on a body with no wings. The paper gives no dimensions.
name: Missile body at Mach 6
vehicle: {shape: ogive_cylinder, nose_radius: 0.1, radius: 0.25, ogive_length: 1, length: 3, resolution: coarse}
flight: {mach: 6, altitude: 30 km, angle_of_attack: 6, duration: 1000}
wall:
  emissivity: 0.8
  layers:
    - {material: fused_silica, thickness: 20 mm}
    - {material: aluminium_2024, thickness: 2 mm}

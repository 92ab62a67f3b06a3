# A laminar layer separates ahead of a flare and reattaches on it, which no engineering law can give. Look at
# `viscous_ratio`: the heating is far lower in the bubble, and its peak has moved aft.
vehicle: {shape: biconic, nose_radius: 5 mm, half_angles: [7, 25], lengths: [0.4, 0.15]}
flight: {mach: 8, altitude: 48 km}
flow: {model: navier_stokes}
wall: {model: steady, emissivity: 0.8}
probes: {bubble: {x: 0.39}, flare: {x: 0.5}}

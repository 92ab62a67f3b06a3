#pragma once

#include <array>
#include <string_view>

#include "core/numerics.hpp"

namespace aeroheat {

/// Reasons why the heating at a node should not be trusted. The `validity` field is their sum; 0 means that the
/// method holds. The values are part of the output format.
namespace doubt {
enum : unsigned {
  sharp_edge = 1,
  separation = 2,
  converging = 4,
  rarefied = 8,
  shock_impingement = 16,
  base = 32,
  transition = 64,
  unsteady = 128,
  shaded = 256,
  unresolved = 512,
  corner = 1024,
};
}

/// A wall that faces further than this into the lee [rad] lies in separated flow.
inline constexpr double base_angle = radians(15);

struct DoubtDescription {
  unsigned flag;
  std::string_view name;
  std::string_view consequence;
};

inline constexpr std::array<DoubtDescription, 11> doubt_descriptions{{
    {doubt::sharp_edge, "sharp_edge",
     "the heating of a sharp edge or a square corner depends on the mesh, and may be far too low; give its real "
     "radius"},
    {doubt::separation, "separation",
     "the pressure rises fast enough to separate a laminar layer; attached heating is given, and reattachment can be "
     "hotter"},
    {doubt::converging, "converging",
     "the surface flow converges, as into leeward vortices; the layer's growth is capped"},
    {doubt::rarefied, "rarefied",
     "the gas is rarefied; the heating is bridged to the free-molecular limit, and pressure is that of a continuum"},
    {doubt::shock_impingement, "shock_impingement",
     "a shock meets the wall; the heating follows a law for the peak, whose place and height are rough, so see "
     "heat_flux_high"},
    {doubt::base, "base",
     "the wall faces downstream, where real flow separates; pressure and heating follow correlations for the mean over "
     "a base, with no plume"},
    {doubt::transition, "transition",
     "the layer is past the usual criteria for transition; laminar heating is given, and turbulent is several "
     "times higher; see 'heating.regime'"},
    {doubt::unsteady, "unsteady",
     "the flow does not come to rest, as in a lee or a wake; its mean is given, and the real heating there is "
     "uncertain"},
    {doubt::shaded, "shaded",
     "the body hides the wall from the wind, so Newton's theory gives it the pressure of the free stream; real flow "
     "may reach it, so use 'flow.model: euler'"},
    {doubt::unresolved, "unresolved",
     "the heating depends on the mesh: it changes severalfold from one node to the next, as at a corner or a small "
     "detail, or a Navier-Stokes solution does not resolve it; try a finer 'vehicle.resolution'"},
    {doubt::corner, "corner",
     "the wall turns into the flow, as at a flare, a flap or a fin's root; the heating follows a law for the peak, "
     "whose place and height are rough, so see heat_flux_high"},
}};

}  // namespace aeroheat

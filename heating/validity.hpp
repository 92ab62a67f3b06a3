#pragma once

#include <array>
#include <string_view>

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
};
}

struct DoubtDescription {
  unsigned flag;
  std::string_view name;
  std::string_view consequence;
};

inline constexpr std::array<DoubtDescription, 7> doubt_descriptions{{
    {doubt::sharp_edge, "sharp_edge",
     "the heating of a sharp edge is a mean over half a cell and rises as the mesh is refined; give the real nose "
     "radius"},
    {doubt::separation, "separation",
     "the pressure rises fast enough to separate a laminar layer; attached heating is given, and reattachment can be "
     "hotter"},
    {doubt::converging, "converging",
     "the surface flow converges, as into leeward vortices; the layer's growth is capped"},
    {doubt::rarefied, "rarefied",
     "the gas is rarefied; continuum heating is given, which is uncertain and mostly too high"},
    {doubt::shock_impingement, "shock_impingement",
     "the pressure is above the pitot pressure, so shocks interact; the real heating can be several times higher"},
    {doubt::base, "base", "the wall faces downstream, where real flow separates; attached heating is given"},
    {doubt::transition, "transition",
     "Re_theta / M is past the usual criterion for transition; laminar heating is given, and turbulent is several "
     "times higher"},
}};

}  // namespace aeroheat

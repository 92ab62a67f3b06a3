#include "structure/materials.hpp"

#include <limits>

namespace aeroheat {

Material::Range Material::tabulated_range() const {
  Range range{0, std::numeric_limits<double>::infinity()};
  for (const Table* table : {&density, &specific_heat, &conductivity}) {
    const std::vector<double> temperatures = table->abscissae();
    if (!temperatures.empty())
      range = {std::max(range.low, temperatures.front()), std::min(range.high, temperatures.back())};
  }
  return range;
}

// Neither has an emissivity, which depends on the finish more than on the material.
const std::vector<Material>& material_library() {
  static const std::vector<Material> library{
      // Incropera et al., Fundamentals of Heat and Mass Transfer, Table A.2.
      {.name = "fused_silica",
       .density = Table(2220),
       .specific_heat = Table({{300, 745}, {400, 905}, {600, 1040}, {800, 1105}, {1000, 1155}, {1200, 1195}}),
       .conductivity = Table(
           {{100, 0.69}, {200, 1.14}, {300, 1.38}, {400, 1.51}, {600, 1.75}, {800, 2.17}, {1000, 2.87}, {1200, 4.00}})},
      // NASA TPSX, for the T6 temper.
      {.name = "aluminium_2024",
       .density = Table(2770),
       .specific_heat = Table({{100, 473}, {200, 787}, {300, 875}, {400, 925}, {600, 1040}}),
       .conductivity = Table({{100, 65}, {200, 163}, {300, 177}, {400, 186}, {600, 186}})},
  };
  return library;
}

}  // namespace aeroheat

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/table.hpp"

namespace aeroheat {

/// Properties are in SI, over temperature [K].
struct Material {
  std::string name;
  Table density;
  Table specific_heat;
  Table conductivity;
  std::optional<double> emissivity;

  struct Range {
    double low;
    double high;
  };
  /// The temperatures that all of its tables cover.
  Range tabulated_range() const;
};

const std::vector<Material>& material_library();

}  // namespace aeroheat

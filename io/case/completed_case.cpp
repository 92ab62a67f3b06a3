#include "io/case/completed_case.hpp"

#include <fmt/format.h>

#include "io/case/yaml_text.hpp"
#include "io/case/yaml_tree.hpp"

namespace aeroheat {
namespace {

class Defaults {
 public:
  explicit Defaults(CaseValue& root) : root_(root) {}

  bool has(std::string_view path) const {
    const CaseValue* entry = &root_;
    for (const std::string_view step : split(path, '.')) entry = entry != nullptr ? entry->find(step) : nullptr;
    return entry != nullptr;
  }

  template <class Value>
  void fill(std::string_view path, const Value& value, std::string_view unit = "") {
    if (!has(path)) apply_override(root_, fmt::format("{}={} {}", path, value, unit));
  }

 private:
  CaseValue& root_;
};

void fill_flow(Defaults& defaults, const Case& setup) {
  defaults.fill("flow.model", "euler");
  if (setup.flow.model == FlowModel::euler) {
    defaults.fill("flow.scheme", "auto");
    defaults.fill("flow.tolerance", setup.flow.tolerance);
    defaults.fill("flow.max_iterations", setup.flow.max_iterations);
  }
  if (setup.flow.viscous) defaults.fill("flow.viscous_solutions", "auto");
  defaults.fill("heating.method", "reference_enthalpy");
  defaults.fill("heating.factor", 1);
  if (setup.prescribed) {
    if (!setup.prescribed->wall_temperature) defaults.fill("heating.distribution", "uniform");
    return;
  }
  defaults.fill("heating.regime", "laminar");
  if (defaults.has("heating.transition.x"))
    defaults.fill("heating.transition.length", setup.heating.transition.length, "m");
  defaults.fill("heating.roughness", 0);
  defaults.fill("heating.catalysis", "full");
  if (setup.heating.finish.catalysis && !defaults.has("heating.catalysis.formula"))
    defaults.fill("heating.formula", "goulard");
  defaults.fill("heating.entropy_swallowing", setup.heating.entropy_swallowing && !is_exact(setup.heating.method));
  defaults.fill("heating.shock_radiation", setup.heating.shock_radiation);
}

void fill_wall(Defaults& defaults, const WallSpec& wall) {
  defaults.fill("wall.model", "transient");
  if (wall.model == WallModel::transient || wall.model == WallModel::isothermal)
    defaults.fill("wall.temperature", wall.temperature, "K");
  if (wall.model != WallModel::transient && wall.model != WallModel::steady) return;
  // Stated for the wall, it would replace those of the zones' materials, and of a char.
  if (!wall.varying_emissivity && !wall.ablates() && !defaults.has("wall.zones"))
    defaults.fill("wall.emissivity", wall.emissivity);
  if (wall.layers.empty()) return;
  defaults.fill("wall.back", "adiabatic");
  defaults.fill("wall.lateral_conduction", false);
  defaults.fill("wall.tolerance", wall.tolerance);
}

}  // namespace

std::string completed_case(CaseValue root, const Case& setup) {
  if (const CaseValue* gas = root.find("gas"); gas != nullptr && gas->find("composition") != nullptr) {
    apply_override(root, fmt::format("gas.model={}", name_of(setup.air.model())));
    apply_override(root, fmt::format("gas.prandtl={}", setup.air.prandtl()));
  } else {
    apply_override(root,
                   fmt::format("gas={{model: {}, prandtl: {}}}", name_of(setup.air.model()), setup.air.prandtl()));
  }
  Defaults defaults(root);
  if (defaults.has("vehicle.mesh")) {
    defaults.fill("vehicle.axisymmetric", false);
  } else {
    defaults.fill("vehicle.resolution", "medium");
    defaults.fill("vehicle.symmetry", "auto");
  }
  if (setup.entry) {
    for (const char* path :
         {"flight.entry.latitude", "flight.entry.longitude", "flight.angle_of_attack", "flight.bank"})
      defaults.fill(path, 0);
    defaults.fill("flight.entry.azimuth", 90);
    defaults.fill("flight.entry.frame", "relative");
    if (!defaults.has("flight.until")) defaults.fill("flight.until.mach", 2);
  } else if (!defaults.has("flight.trajectory")) {
    defaults.fill("flight.angle_of_attack", 0);
    defaults.fill("flight.sideslip", 0);
  }
  fill_flow(defaults, setup);
  fill_wall(defaults, setup.wall);
  if (setup.trajectory.duration() > 0 && setup.heating_times.added.empty() && !setup.entry)
    defaults.fill("output.interval", setup.output_interval, "s");

  return yaml_text(root);
}

}  // namespace aeroheat

#include "flight/scale_warnings.hpp"

#include <fmt/format.h>

#include <functional>

#include "core/text.hpp"
#include "mesh/import_notes.hpp"

namespace aeroheat {
namespace {

constexpr double furthest_probe = 0.1;  // of the body's size

class ScaleChecker {
 public:
  ScaleChecker(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings)
      : setup_(setup),
        vehicle_(vehicle),
        warnings_(warnings),
        box_(bounding_box(vehicle.surface.nodes)),
        size_(box_.diagonal()) {}

  void run() {
    std::visit([&](const auto& geometry) { check_file(geometry); }, setup_.vehicle.geometry);
    check_references();
    check_transition();
    for (int i = 0; i < count(setup_.probes); ++i) check_probe(setup_.probes[i]);
    for (int zone = 0; zone < setup_.zone_count(); ++zone) check_zone(setup_.zone(zone));
  }

 private:
  /// Metres to a unit, if the case's number were in it.
  using Fits = std::function<bool(double unit)>;

  void warn(const SourceLocation& where, const std::string& fault, const Fits& fits,
            std::string_view power = "") const {
    std::vector<std::string> units;
    for (const auto& [name, metres] : {std::pair{"mm", 1e-3}, {"cm", 1e-2}, {"in", 0.0254}, {"ft", 0.3048}}) {
      if (fits(metres)) units.push_back(fmt::format("{}{}", name, power));
    }
    warnings_.push_back(
        placed(where, fmt::format("{}; a bare number is in m{}, so {}", fault, power,
                                  units.empty() ? "check its unit, and 'vehicle.unit'"
                                                : fmt::format("if it is in {}, say so", joined(units, " or ")))));
  }

  void check_share(const SourceLocation& where, const std::string& what, double length, double most_share) const {
    if (length <= most_share * size_) return;
    warn(where, fmt::format("{} is {}, on a body of {}", what, describe_length(length), describe_length(size_)),
         [&](double unit) { return unit * length <= most_share * size_; });
  }

  template <class Geometry>
  void check_file(const Geometry& geometry) const {
    if constexpr (requires { geometry.unit; }) {
      const Vec3 extent = box_.high - box_.low;
      if (auto doubt = doubt_about_size(std::max({extent.x, extent.y, extent.z}), geometry.unit.has_value()))
        warnings_.push_back(std::move(*doubt));
    }
    if constexpr (requires { geometry.parts; }) {
      check_share(setup_.vehicle.where, "'closing'", geometry.closing.value_or(0), 0.2);
      for (const PartRule& rule : geometry.parts) {
        check_share(rule.where, fmt::format("the thickness of '{}'", rule.pattern), rule.thickness, 0.05);
        check_share(rule.where, fmt::format("the edge radius of '{}'", rule.pattern), rule.edge_radius, 0.05);
      }
    }
  }

  void check_references() const {
    const VehicleSpec& spec = setup_.vehicle;
    check_share(spec.where, "'reference_length'", spec.reference_length.value_or(0), 20);
    // An area of 1 is a usual way to get the force over the dynamic pressure.
    if (const double area = spec.reference_area.value_or(1);
        area != 1 && area > 30 * square(size_) && vehicle_.surface.space != Space::planar) {
      warn(
          spec.where, fmt::format("'reference_area' is {:.4g} m2, on a body of {}", area, describe_length(size_)),
          [&](double unit) { return square(unit) * area < square(size_); }, "2");
    }
    check_centre("moment_centre", spec.moment_centre, 10);
    check_centre("centre_of_mass", spec.centre_of_mass, 1);
  }

  void check_centre(std::string_view key, const std::optional<Vec3>& given, double most_sizes) const {
    if (!given || distance_to(box_, *given) <= most_sizes * size_) return;
    const Vec3 centre = *given;
    warn(setup_.vehicle.where, fmt::format("'{}' is {} from the body", key, describe_length(distance_to(box_, centre))),
         [&](double unit) { return distance_to(box_, unit * centre) < 0.5 * size_; });
  }

  void check_transition() const {
    const Transition& transition = setup_.heating.transition;
    if (setup_.heating.regime != Regime::transitional || transition.re_theta_over_mach) return;
    if (transition.x <= box_.high.x)
      return check_share(setup_.transition_where, "the length of transition", transition.length, 5);
    warn(setup_.transition_where,
         fmt::format("transition starts at x = {}, behind the body, which is therefore laminar",
                     describe_length(transition.x)),
         [&](double unit) { return unit * transition.x < box_.high.x; });
  }

  void check_probe(const ProbeSpec& probe) const {
    if (!probe.at) return;
    const auto miss = [&](double unit) { return locate_probe(vehicle_, unit * *probe.at).second; };
    if (miss(1) <= furthest_probe * size_) return;
    warn(probe.where,
         fmt::format("probe '{}' is {} from the wall, and reads its nearest point", probe.name,
                     describe_length(miss(1))),
         [&](double unit) { return miss(unit) <= 0.02 * size_; });
  }

  void check_zone(const Zone& zone) const {
    const std::string name = setup_.zones.empty() ? "the wall" : fmt::format("zone '{}'", zone.name);
    for (int k = 0; k < count(zone.layers) && zone.conducts() && vehicle_.surface.space != Space::planar; ++k)
      check_share(zone.where, fmt::format("layer {} of {}", k, name), zone.layers[k].thickness, 1);
    // A far end is a usual way to say "and beyond", but not a far end of a range that then holds everything.
    const auto& range = zone.region.x;
    if (range && range->from <= box_.low.x + 1e-9 * size_ && range->from > box_.low.x - size_ &&
        range->to > box_.high.x + 4 * size_) {
      warn(zone.where,
           fmt::format("{} runs to x = {}, far past the body, and so covers its whole length", name,
                       describe_length(range->to)),
           [&](double unit) { return unit * range->to < box_.high.x; });
    }
    for (const auto& radii : {zone.region.radius, zone.region.curvature_radius}) {
      if (radii && radii->from == 0)
        check_share(zone.where, fmt::format("the largest radius in {}", name), radii->to, 1);
    }
  }

  const Case& setup_;
  const Vehicle& vehicle_;
  std::vector<std::string>& warnings_;
  Box box_;
  double size_;
};

}  // namespace

void warn_of_scales(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings) {
  ScaleChecker(setup, vehicle, warnings).run();
}

}  // namespace aeroheat

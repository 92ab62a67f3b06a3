#include "io/references/reference_entry.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "io/case/case_mesh_file.hpp"
#include "io/references/heat_flux_files.hpp"
#include "mesh/formats/file_format.hpp"

namespace aeroheat {
namespace {

constexpr double coldest_reference = 20;  // K
constexpr double hottest_reference = 6000;

std::vector<ReferencePoint> read_points_of(const CaseValue& entry, const CaseValue& name,
                                           const std::filesystem::path& path) {
  const HeatFluxFile file = detect_format(path, name.location()) == FileFormat::cgns
                                ? read_heat_flux_cgns(path)
                                : read_heat_flux_table({path.string(), read_text_file(path, name.location())});
  if (file.unit) entry.forbid("unit", "cannot go with a table whose columns have units; remove it");
  const double unit = read_file_unit(entry).value_or(1);
  const Mat3 rotation = read_file_axes(entry).value_or(Axes{}).rotation();
  std::vector<ReferencePoint> points = file.points;
  for (ReferencePoint& point : points) point.position = rotation * (unit * point.position);
  return points;
}

}  // namespace

ReferenceSpec read_reference(const CaseValue& entry, const CaseFolder& folder, const ConditionReader& read_condition,
                             const Case& setup) {
  const CaseValue& name =
      entry.is_map()
          ? entry.with_keys({"file", "flight", "wall_temperature", "unit", "axes"}).require("file", "cfd.csv")
          : entry;
  const std::filesystem::path path = name.file_in(folder.path);
  ReferenceSpec spec{.name = path.filename().string(), .where = name.location()};
  const CaseValue* flight = entry.find("flight");
  if (flight == nullptr && !setup.trajectory.is_steady())
    entry.fail(
        "the flight changes, so say at what condition these data hold, as in 'flight: {mach: 6, altitude: 30 km}'");
  spec.state = flight != nullptr ? read_condition(*flight) : setup.trajectory.at(setup.trajectory.start());
  if (flight != nullptr && setup.trajectory.is_steady() &&
      norm(spec.state.stream.direction - setup.trajectory.at(setup.trajectory.start()).stream.direction) > radians(20))
    flight->fail("these data are for another attitude than the case's, and say nothing of it; remove them");

  const auto temperature = entry.quantity_of("wall_temperature", Quantity::temperature,
                                             {coldest_reference, hottest_reference, "between 20 and 6,000 K"});
  folder.communicator.on_root([&] { spec.points = read_points_of(entry, name, path); });
  folder.communicator.broadcast(spec.points);
  for (ReferencePoint& point : spec.points) point.wall_temperature = temperature.value_or(point.wall_temperature);
  const auto [coldest, hottest] = std::ranges::minmax(spec.points, {}, &ReferencePoint::wall_temperature);
  spec.has_temperatures = hottest.wall_temperature != 0;
  if (spec.has_temperatures &&
      (coldest.wall_temperature < coldest_reference || hottest.wall_temperature > hottest_reference)) {
    name.fail(
        fmt::format("its wall temperatures run from {:.4g} to {:.4g} K; give them in kelvin, or give "
                    "'wall_temperature' here",
                    coldest.wall_temperature, hottest.wall_temperature));
  }
  if (!spec.has_temperatures && flight != nullptr && setup.wall.model != WallModel::isothermal)
    entry.fail("say how hot the wall of these data was, as in 'wall_temperature: 300 K'");
  return spec;
}

}  // namespace aeroheat

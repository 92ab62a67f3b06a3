#include "io/case/case_mesh_file.hpp"

namespace aeroheat {
namespace {

std::vector<BoundaryRule> read_boundaries(const CaseValue& section) {
  section.with_keys({"wall", "farfield", "symmetry", "sting"});
  std::vector<BoundaryRule> rules;
  for (const auto& [key, role] : {std::pair{"wall", Role::wall},
                                  {"farfield", Role::farfield},
                                  {"symmetry", Role::symmetry},
                                  {"sting", Role::sting}}) {
    const CaseValue* names = section.find(key);
    if (names == nullptr) continue;
    for (const CaseValue& name : names->is_list() ? names->children : std::vector{*names})
      rules.push_back({name.scalar(), role, name.location()});
  }
  return rules;
}

Hinge read_hinge(const CaseValue& part, const CaseValue& line) {
  line.with_keys({"point", "axis"});
  const CaseValue& axis = line.require("axis", "[0, 1, 0]");
  const Hinge hinge{
      line.require("point", "[0.9, 0, 0]").vector(Quantity::length), axis.vector(Quantity::number),
      part.require("deflection", "10").quantity(Quantity::angle, {-pi, pi, "within 180 degrees of zero"})};
  if (norm(hinge.axis) == 0) axis.fail("this is no direction; give one, as in [0, 1, 0]");
  return hinge;
}

PartRule read_part_rule(const CaseValue& part) {
  part.with_keys({"hinge", "deflection", "ignore", "thickness", "edge_radius"});
  PartRule rule{part.key, part.key_mark.source ? part.key_mark.location() : part.location()};
  if (const CaseValue* ignore = part.find("ignore")) rule.is_ignored = ignore->boolean();
  if (const CaseValue* hinge = part.find("hinge")) {
    rule.hinge = read_hinge(part, *hinge);
  } else {
    part.forbid("deflection", "needs a 'hinge', as in '{point: [0.9, 0, 0], axis: [0, 1, 0]}'");
  }
  const Bounds bounds{1e-6, 1, "between 0.001 mm and 1 m; a bare number is in metres"};
  rule.thickness = part.quantity_of("thickness", Quantity::length, bounds).value_or(0);
  rule.edge_radius = part.quantity_of("edge_radius", Quantity::length, bounds).value_or(0);
  return rule;
}

}  // namespace

std::optional<double> read_file_unit(const CaseValue& section) {
  const CaseValue* given = section.find("unit");
  if (given == nullptr) return std::nullopt;
  CaseValue length = *given;  // "mm" is short for "1 mm".
  if (std::string_view rest = length.scalar(); !take_number(rest)) length.text.insert(0, "1 ");
  return length.quantity(Quantity::length, {1e-9, 1e6, "a positive length"});
}

std::optional<Axes> read_file_axes(const CaseValue& section) {
  const CaseValue* given = section.find("axes");
  if (given == nullptr) return std::nullopt;
  given->with_keys({"downstream", "up"});
  const Axes axes{given->require("downstream", "[1, 0, 0]").vector(Quantity::number),
                  given->require("up", "[0, 0, 1]").vector(Quantity::number)};
  if (norm(cross(unit(axes.downstream), unit(axes.up))) < 0.99)
    given->fail("give two directions at right angles to each other");
  return axes;
}

MeshFile read_mesh_file(const CaseValue& section, const std::filesystem::path& folder) {
  const CaseValue& name = *section.find("mesh");
  MeshFile file{name.file_in(folder), name.location()};
  if (const CaseValue* boundaries = section.find("boundaries")) file.boundaries = read_boundaries(*boundaries);
  if (const CaseValue* axisymmetric = section.find("axisymmetric")) file.axisymmetric = axisymmetric->boolean();
  file.unit = read_file_unit(section);
  file.axes = read_file_axes(section);
  return file;
}

GeometryFile read_geometry_file(const CaseValue& section, const std::filesystem::path& folder) {
  GeometryFile geometry{.unit = read_file_unit(section), .axes = read_file_axes(section)};
  const CaseValue& names = *section.find("geometry");
  for (const CaseValue& name : names.is_list() ? names.items() : std::vector{names})
    geometry.names.push_back({name.file_in(folder), name.location()});
  geometry.closing = section.quantity_of("closing", Quantity::length, {0, 100, "between 0 and 100 m"});
  if (const CaseValue* parts = section.find("parts")) {
    if (!parts->is_map()) parts->fail("name each part, as in 'fin: {thickness: 3 mm}'");
    for (const CaseValue& part : parts->children) geometry.parts.push_back(read_part_rule(part));
  }
  return geometry;
}

}  // namespace aeroheat

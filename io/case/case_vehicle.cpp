#include <fmt/format.h>

#include "io/case/case_mesh_file.hpp"
#include "io/case/case_sections.hpp"
#include "mesh/shapes/profile.hpp"
#include "mesh/shapes/shapes.hpp"

namespace aeroheat {
namespace {

enum class Shape {
  sphere,
  cylinder,
  flat_plate,
  wedge,
  sphere_cone,
  biconic,
  profile,
  capsule,
  ogive_cylinder,
  elliptic_cone,
  winged_body
};

const Bounds size_bounds{1e-5, 1e3, "between 0.01 mm and 1 km"};
const Bounds nose_angle_bounds{radians(0.5), radians(85), "between 0.5 and 85 degrees"};
constexpr double slenderest = 1e5;  // length over nose radius
constexpr int most_profile_points = 5000;

const Names reference_keys{"reference_area", "reference_length", "moment_centre", "centre_of_mass"};

Names keys_of(Shape shape) {
  switch (shape) {
    case Shape::sphere:
      return {"radius"};
    case Shape::cylinder:
      return {"radius", "sweep"};
    case Shape::capsule:
      return {"nose_radius", "radius", "shoulder_radius", "aft_angle", "length"};
    case Shape::ogive_cylinder:
      return {"nose_radius", "radius", "ogive_length", "length"};
    case Shape::winged_body:
      return concatenated(keys_of(Shape::ogive_cylinder), {"wings", "fins"});
    case Shape::elliptic_cone:
      return {"nose_radius", "half_angle", "aspect_ratio", "length"};
    case Shape::flat_plate:
      return {"length"};
    case Shape::wedge:
    case Shape::sphere_cone:
      return {"nose_radius", "half_angle", "length"};
    case Shape::biconic:
      return {"nose_radius", "half_angles", "lengths"};
    case Shape::profile:
      return {"points", "smooth"};
  }
  return {};
}

double read_size(const CaseValue& section, std::string_view key) {
  return section.require(key, "0.5 m").quantity(Quantity::length, size_bounds);
}

double read_nose_radius(const CaseValue& section, double length) {
  const CaseValue& nose = section.require("nose_radius", "0.1 m");
  const double radius =
      nose.quantity(Quantity::length, {0, size_bounds.high, "0 for a sharp tip, or a radius up to 1 km"});
  if (radius > 0 && radius * slenderest < length)
    nose.fail("this is too small to mesh beside the length; use 0 for a sharp tip");
  return radius;
}

Meridian read_cones(const CaseValue& section, const std::vector<ConeSection>& cones) {
  return cone_sections(read_nose_radius(section, cones.front().length), cones);
}

Meridian read_biconic(const CaseValue& section) {
  const auto& angles = section.require("half_angles", "[12, 7]").items(2);
  const auto& lengths = section.require("lengths", "[0.3, 0.5]").items(2);
  return read_cones(
      section,
      {{angles[0].quantity(Quantity::angle, nose_angle_bounds), lengths[0].quantity(Quantity::length, size_bounds)},
       {angles[1].quantity(Quantity::angle, {radians(-20), radians(85), "between -20 and 85 degrees"}),
        lengths[1].quantity(Quantity::length, size_bounds)}});
}

Meridian read_profile(const CaseValue& section) {
  const CaseValue& table = section.require("points", "[[0, 0], [0.2, 0.1], [1, 0.15]]");
  const Bounds bounds{0, size_bounds.high, "between 0 and 1 km"};
  std::vector<ProfilePoint> points;
  for (const CaseValue& row : table.items()) {
    const ProfilePoint point{row.items(2)[0].quantity(Quantity::length, bounds),
                             row.items(2)[1].quantity(Quantity::length, bounds)};
    if (points.empty() && (point.x != 0 || point.r != 0)) row.fail("the first point is the nose, and must be [0, 0]");
    if (!points.empty()) {
      const ProfilePoint& last = points.back();
      if (point.r == 0)
        row.fail("the outline returns to the axis; end it where the flow leaves the body, at the edge of the base");
      if (point.x < last.x) row.fail("x runs backwards; list the points as [x, r] from nose to tail");
      if (std::hypot(point.x - last.x, point.r - last.r) < 1e-7)
        row.fail("this point repeats the one before; remove it");
      if (std::atan2(last.r - point.r, point.x - last.x) > radians(30)) {
        row.fail(
            "the outline falls away by more than 30 degrees, where real flow separates; end it at the edge of the "
            "base");
      }
    }
    points.push_back(point);
  }
  if (count(points) < 2 || count(points) > most_profile_points)
    table.fail(fmt::format("give between 2 and {} points", most_profile_points));
  const CaseValue* smooth = section.find("smooth");
  return outline_through(points, smooth == nullptr || smooth->boolean());
}

Body read_body(const CaseValue& section, Shape shape) {
  switch (shape) {
    case Shape::sphere:
    case Shape::cylinder:
      return {shape == Shape::sphere, round_nose(read_size(section, "radius"))};
    case Shape::flat_plate:
      return {false, cone_sections(0, {{0, read_size(section, "length")}})};
    case Shape::wedge:
    case Shape::sphere_cone:
      return {shape == Shape::sphere_cone,
              read_cones(section, {{section.require("half_angle", "10").quantity(Quantity::angle, nose_angle_bounds),
                                    read_size(section, "length")}})};
    case Shape::elliptic_cone:
      return {true, read_body(section, Shape::sphere_cone).meridian,
              section.require("aspect_ratio", "2").quantity(Quantity::number, {0.33, 3, "between 0.33 and 3"})};
    case Shape::capsule:
      return {true, capsule({read_size(section, "nose_radius"), read_size(section, "radius"),
                             read_size(section, "shoulder_radius"),
                             section.require("aft_angle", "33")
                                 .quantity(Quantity::angle, {0, radians(60), "between 0 and 60 degrees"}),
                             read_size(section, "length")})};
    case Shape::ogive_cylinder:
    case Shape::winged_body: {
      const double length = read_size(section, "length");
      return {true, ogive_cylinder({section.find("nose_radius") != nullptr ? read_nose_radius(section, length) : 0,
                                    read_size(section, "radius"), read_size(section, "ogive_length"), length})};
    }
    case Shape::biconic:
      return {true, read_biconic(section)};
    case Shape::profile:
      return {true, read_profile(section)};
  }
  return {};
}

PanelSet read_panels(const CaseValue& section, const Meridian& body, int usual_count) {
  section.with_keys({"count", "phi", "x", "root_chord", "tip_chord", "span", "sweep", "edge_radius"});
  const double panels = section.quantity_of("count", Quantity::number, {1, 8, "between 1 and 8"}).value_or(usual_count);
  if (panels != std::round(panels)) section.find("count")->fail("give a whole number");
  const PanelSet set{
      nearest_int(panels),
      section.quantity_of("phi", Quantity::angle, {-2 * pi, 2 * pi, "between -360 and 360 degrees"})
          .value_or(pi / panels),
      read_size(section, "x"),
      read_size(section, "root_chord"),
      read_size(section, "tip_chord"),
      read_size(section, "span"),
      section.require("sweep", "60").quantity(Quantity::angle, {0, radians(80), "between 0 and 80 degrees"}),
      read_size(section, "edge_radius")};
  try {
    check_panels(body, set);
  } catch (const std::invalid_argument& error) {
    section.fail(error.what());
  }
  return set;
}

WingedBody read_winged_body(const CaseValue& section) {
  WingedBody shape{read_body(section, Shape::winged_body).meridian};
  read_size(section, "nose_radius");  // It must be blunt.
  for (const auto& [key, usual_count] : {std::pair{"wings", 2}, {"fins", 4}}) {
    if (const CaseValue* panels = section.find(key))
      shape.sets.push_back(read_panels(*panels, shape.body, usual_count));
  }
  return shape;
}

}  // namespace

VehicleSpec read_vehicle(const CaseValue& section, const std::filesystem::path& folder) {
  VehicleSpec vehicle{.where = section.location()};
  if (const CaseValue* name = section.find("shape")) {
    const auto shape = name->choice<Shape>({"sphere", "cylinder", "flat_plate", "wedge", "sphere_cone", "biconic",
                                            "profile", "capsule", "ogive_cylinder", "elliptic_cone", "winged_body"});
    for (const char* key : {"mesh", "geometry"}) section.forbid(key, "cannot go with 'shape'");
    section.with_keys(concatenated(concatenated(keys_of(shape), {"shape", "resolution", "symmetry"}), reference_keys));
    try {
      if (shape == Shape::winged_body) {
        vehicle.geometry = read_winged_body(section);
      } else {
        vehicle.geometry = read_body(section, shape);
      }
    } catch (const std::invalid_argument& error) {
      section.fail(error.what());
    }
    vehicle.sweep =
        section.quantity_of("sweep", Quantity::angle, {0, radians(85), "between 0 and 85 degrees"}).value_or(0);
  } else if (section.find("mesh") != nullptr) {
    section.forbid("geometry", "cannot go with 'mesh'");
    for (const char* key : {"resolution", "symmetry"}) section.forbid(key, "applies only to a 'shape' or a 'geometry'");
    section.with_keys(concatenated({"mesh", "boundaries", "axisymmetric", "unit", "axes"}, reference_keys));
    vehicle.geometry = read_mesh_file(section, folder);
  } else if (section.find("geometry") != nullptr) {
    section.with_keys(
        concatenated({"geometry", "unit", "axes", "closing", "parts", "resolution", "symmetry"}, reference_keys));
    vehicle.geometry = read_geometry_file(section, folder);
  } else {
    section.with_keys(concatenated(
        {"shape",        "geometry",     "mesh",   "radius",  "nose_radius", "half_angle",      "half_angles",
         "length",       "lengths",      "points", "smooth",  "sweep",       "shoulder_radius", "aft_angle",
         "ogive_length", "aspect_ratio", "wings",  "fins",    "resolution",  "symmetry",        "boundaries",
         "axisymmetric", "unit",         "axes",   "closing", "parts"},
        reference_keys));
    section.fail("give a 'shape', a 'geometry' or a 'mesh', as in '{shape: sphere, radius: 0.1}'");
  }
  if (const CaseValue* entry = section.find("resolution"))
    vehicle.resolution = entry->choice<Resolution>({"coarse", "medium", "fine"});
  if (const CaseValue* entry = section.find("symmetry")) vehicle.use_symmetry = entry->word({"auto", "none"}) == 0;
  vehicle.reference_area = section.quantity_of("reference_area", Quantity::area, {1e-12, 1e9, "positive"});
  vehicle.reference_length = section.quantity_of("reference_length", Quantity::length, size_bounds);
  if (const CaseValue* centre = section.find("moment_centre")) vehicle.moment_centre = centre->vector(Quantity::length);
  if (const CaseValue* centre = section.find("centre_of_mass"))
    vehicle.centre_of_mass = centre->vector(Quantity::length);
  return vehicle;
}

}  // namespace aeroheat

#include "io/export/stored_wall.hpp"

#include <cgnslib.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/text.hpp"

namespace aeroheat {
namespace {

/// The surface.cgns that a run wrote.
class SurfaceFile {
 public:
  explicit SurfaceFile(const std::filesystem::path& path) : path_(path.string()) {
    check(cg_open(path_.c_str(), CG_MODE_READ, &handle_));
  }
  SurfaceFile(const SurfaceFile&) = delete;
  SurfaceFile& operator=(const SurfaceFile&) = delete;
  ~SurfaceFile() { cg_close(handle_); }

  void read_shape(StoredWall& wall) {
    std::array<cgsize_t, 9> sizes{};
    check(cg_zone_read(handle_, 1, 1, name_.data(), sizes.data()));
    nodes_ = sizes[0];
    wall.nodes.resize(nodes_);
    std::vector<double> values(nodes_);
    for (const auto& part :
         {std::pair{"CoordinateX", &Vec3::x}, {"CoordinateY", &Vec3::y}, {"CoordinateZ", &Vec3::z}}) {
      check(cg_coord_read(handle_, 1, 1, part.first, CGNS_ENUMV(RealDouble), &first_, &nodes_, values.data()));
      for (int node = 0; node < nodes_; ++node) wall.nodes[node].*part.second = values[node];
    }
    int sections = 0;
    check(cg_nsections(handle_, 1, 1, &sections));
    for (int section = 1; section <= sections; ++section) read_section(section, wall);
    if (wall.triangles.empty()) check(CG_ERROR);
  }

  std::vector<double> times() {
    int steps = 0;
    check(cg_biter_read(handle_, 1, name_.data(), &steps));
    std::vector<double> values(steps);
    check(cg_goto(handle_, 1, "BaseIterativeData_t", 1, "end"));
    check(values.empty() ? CG_ERROR : cg_array_read_as(1, CGNS_ENUMV(RealDouble), values.data()));
    return values;
  }

  bool has(const char* field) const {
    return cg_goto(handle_, 1, "Zone_t", 1, "FlowSolution_t", 1, field, 0, "end") == CG_OK;
  }

  std::vector<float> field(int time, const char* name) const {
    std::vector<float> values(nodes_);
    check(cg_field_read(handle_, 1, 1, time + 1, name, CGNS_ENUMV(RealSingle), &first_, &nodes_, values.data()));
    return values;
  }

 private:
  void check(int status) const {
    if (status == CG_OK) return;
    throw InputError({path_},
                     fmt::format("this cannot be read as a run's wall ({}); run the case again", cg_get_error()));
  }

  void read_section(int section, StoredWall& wall) {
    CGNS_ENUMT(ElementType_t) type{};
    cgsize_t first = 0, last = 0;
    int ignored = 0;
    check(cg_section_read(handle_, 1, 1, section, name_.data(), &type, &first, &last, &ignored, &ignored));
    if (type != CGNS_ENUMV(TRI_3) && type != CGNS_ENUMV(QUAD_4)) check(CG_ERROR);
    const int corners = type == CGNS_ENUMV(TRI_3) ? 3 : 4;
    std::vector<cgsize_t> nodes(corners * (last - first + 1));
    check(cg_elements_read(handle_, 1, 1, section, nodes.data(), nullptr));
    if (std::ranges::any_of(nodes, [&](cgsize_t node) { return node < 1 || node > nodes_; })) check(CG_ERROR);
    const auto node = [&](int place) { return static_cast<int>(nodes[place] - 1); };
    for (int start = 0; start < count(nodes); start += corners) {
      for (int k = 2; k < corners; ++k) wall.triangles.push_back({node(start), node(start + k - 1), node(start + k)});
    }
  }

  std::string path_;
  int handle_ = -1;
  cgsize_t first_ = 1;
  cgsize_t nodes_ = 0;
  std::array<char, 33> name_{};
};

std::vector<PointLoad> read_loads(const SurfaceFile& file, int time) {
  constexpr double least_gap = 1;  // K
  const auto field = [&](const char* name) { return file.field(time, name); };
  const auto flux = field("HeatFlux"), radiation = field("RadiativeHeatFlux"), film = field("FilmCoefficient");
  const auto recovery = field("RecoveryTemperature"), temperature = field("WallTemperature");
  const auto recovery_enthalpy = field("RecoveryEnthalpy"), enthalpy = field("WallEnthalpy"),
             pressure = field("Pressure");
  std::vector<PointLoad> loads(flux.size());
  for (int node = 0; node < count(loads); ++node) {
    const double gap = recovery[node] - temperature[node];
    // Where the two temperatures meet, the flux tells nothing of the film; the gas's mean specific heat does.
    const double coefficient = std::abs(gap) > least_gap ? (flux[node] - radiation[node]) / gap
                                                         : film[node] * enthalpy[node] / temperature[node];
    const double usual = film[node] * (recovery_enthalpy[node] - enthalpy[node]) / gap;
    PointLoad& load = loads[node];
    load = {.film = static_cast<float>(coefficient >= 0 ? coefficient : std::max(usual, 0.0)),
            .recovery_temperature = recovery[node],
            .temperature = temperature[node],
            .pressure = pressure[node]};
    load.flux = static_cast<float>(flux[node] - load.heat_flux());
  }
  return loads;
}

void add_surroundings(const nlohmann::json& json, const std::vector<float>& zones, StoredWall& wall) {
  if (json.at("time").get<std::vector<double>>() != wall.times)
    throw std::invalid_argument("its times are another run's");
  wall.space = json.at("space") == "planar"         ? Space::planar
               : json.at("space") == "axisymmetric" ? Space::axisymmetric
                                                    : Space::three_dimensional;
  if (json.contains("axes")) {
    const auto direction = [&](const char* name) {
      const std::array<double, 3> parts = json.at("axes").at(name);
      return Vec3{parts[0], parts[1], parts[2]};
    };
    wall.file_axes = Axes{direction("downstream"), direction("up")};
  }
  json.at("ambient_pressure").get_to(wall.ambient_pressures);
  if (wall.ambient_pressures.size() != wall.times.size()) throw std::invalid_argument("it is cut short");
  for (int index = 0; index < count(json.at("zones")); ++index) {
    const nlohmann::json& zone = json.at("zones").at(index);
    std::vector<Table::Point> points;
    for (const nlohmann::json& point : zone.at("emissivity")) points.push_back({point.at(0), point.at(1)});
    const Table emissivity(points);
    for (int time = 0; time < count(wall.times); ++time) {
      const float sink = zone.at("environment_temperature").at(time);
      for (int node = 0; node < count(zones); ++node) {
        if (nearest_int(zones[node]) != index) continue;
        PointLoad& load = wall.loads[time][node];
        load.emissivity = static_cast<float>(emissivity(load.temperature));
        load.sink_temperature = sink;
        if (!json.at("has_film"))
          load = {0,
                  load.temperature,
                  static_cast<float>(load.heat_flux()),
                  load.temperature,
                  load.pressure,
                  load.emissivity,
                  sink};
      }
    }
  }
}

}  // namespace

std::string surroundings_json(const Case& setup, const Surface& surface, const MarchResults& march) {
  nlohmann::ordered_json json{{"space", surface.space == Space::planar         ? "planar"
                                        : surface.space == Space::axisymmetric ? "axisymmetric"
                                                                               : "3d"},
                              {"has_film", !setup.prescribed || setup.prescribed->film.has_value()}};
  const auto* geometry = std::get_if<GeometryFile>(&setup.vehicle.geometry);
  const auto* mesh = std::get_if<MeshFile>(&setup.vehicle.geometry);
  if (const auto axes = geometry != nullptr ? geometry->axes
                        : mesh != nullptr   ? std::optional(mesh->axes)
                                            : std::nullopt) {
    const auto& [downstream, up] = *axes;
    json["axes"] = {{"downstream", {downstream.x, downstream.y, downstream.z}}, {"up", {up.x, up.y, up.z}}};
  }
  std::vector<double> sky;
  for (const Snapshot& snapshot : march.snapshots) {
    const FlightState& state = std::ranges::min_element(march.history, {}, [&](const HistoryRow& row) {
                                 return std::abs(row.state.time - snapshot.time);
                               })->state;
    json["time"].push_back(snapshot.time);
    json["ambient_pressure"].push_back(state.ambient.pressure);
    sky.push_back(state.sky_temperature);
  }
  for (int index = 0; index < setup.zone_count(); ++index) {
    const Zone& zone = setup.zone(index);
    const Table emissivity =
        zone.model == WallModel::adiabatic ? Table(0) : zone.varying_emissivity.value_or(Table(zone.emissivity));
    nlohmann::ordered_json entry{{"name", zone.name}, {"emissivity", nlohmann::ordered_json::array()}};
    std::vector<double> temperatures = emissivity.abscissae();
    if (temperatures.empty()) temperatures.push_back(0);
    for (const double kelvin : temperatures) entry["emissivity"].push_back({kelvin, emissivity(kelvin)});
    for (const double kelvin : sky)
      entry["environment_temperature"].push_back(zone.environment_temperature.value_or(kelvin));
    json["zones"].push_back(std::move(entry));
  }
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

StoredWall read_stored_wall(const std::filesystem::path& folder) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(folder / "surface.cgns", ignored))
    throw InputError({folder.string()}, "there is no surface.cgns here; name the folder of a finished run");
  StoredWall wall{.name = folder.string()};
  SurfaceFile file(folder / "surface.cgns");
  file.read_shape(wall);
  wall.times = file.times();
  for (int time = 0; time < count(wall.times); ++time) wall.loads.push_back(read_loads(file, time));
  wall.heat_loads = file.field(count(wall.times) - 1, "HeatLoad");
  wall.ablates = file.has("Recession");
  const std::filesystem::path surroundings = folder / surroundings_name;
  if (!std::filesystem::exists(surroundings, ignored)) return wall;
  const std::vector<float> zones = file.field(0, "Zone");
  const std::string text = read_text_file(surroundings);
  try {
    add_surroundings(nlohmann::json::parse(text), zones, wall);
  } catch (const std::exception& error) {
    throw InputError({surroundings.string()}, fmt::format("this is damaged ({}); run the case again", error.what()));
  }
  return wall;
}

}  // namespace aeroheat

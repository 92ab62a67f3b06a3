#include "io/case_file.hpp"

#include <fmt/core.h>

#include "io/case_sections.hpp"
#include "io/yaml_tree.hpp"

namespace aeroheat {
namespace {

constexpr double most_rows = 1e5;
constexpr std::uintmax_t largest_case_file = 16U << 20U;  // bytes

Air read_gas(const Entry& entry) {
  const Air defaults;
  const Entry* model = entry.is_map() ? entry.with_keys({"model", "prandtl"}).find("model") : &entry;
  // Vibrating air costs the solver no more than perfect air, so 'auto' always takes it.
  const bool is_perfect = model != nullptr && model->word({"auto", "perfect", "vibrating"}, {"equilibrium"}) == 1;
  return Air(
      is_perfect ? AirModel::perfect : defaults.model(),
      entry.quantity_of("prandtl", Quantity::number, {0.4, 1.5, "between 0.4 and 1.5"}).value_or(defaults.prandtl()));
}

FlowSpec read_flow(const Entry& section) {
  section.with_keys({"model", "scheme", "max_iterations", "tolerance"}, {"database"});
  FlowSpec flow;
  if (const Entry* model = section.find("model")) {
    flow.model = model->choice<FlowModel>({"euler", "newtonian", "freestream"});
    flow.where = model->location();
  }
  if (const Entry* scheme = section.find("scheme")) scheme->word({"auto", "rk4"}, {"implicit"});
  flow.max_iterations =
      nearest_int(section.quantity_of("max_iterations", Quantity::number, {2, 1e8, "between 2 and 1e8"})
                      .value_or(flow.max_iterations));
  flow.tolerance = section.quantity_of("tolerance", Quantity::number, {1e-5, 0.02, "between 1e-5 and 0.02"})
                       .value_or(flow.tolerance);
  return flow;
}

bool is_sphere(const VehicleSpec& vehicle) {
  const auto* body = std::get_if<Body>(&vehicle.geometry);
  if (body == nullptr || !body->revolved || body->meridian.is_sharp()) return false;
  return body->meridian.arcs().size() == 1 && body->meridian.nose().curvature > 0;
}

std::optional<PrescribedHeating> read_heating(const Entry& section, const Case& setup) {
  section.with_keys({"method", "heat_flux", "distribution", "regime", "catalysis", "shock_radiation"},
                    {"transition", "formula"});
  if (const Entry* regime = section.find("regime")) regime->word({"laminar"}, {"turbulent", "transitional"});
  if (const Entry* catalysis = section.find("catalysis");
      catalysis != nullptr && lower_case(catalysis->text) != "full") {
    catalysis->fail("only 'full' is available in this version; remove the key");
  }
  if (const Entry* radiation = section.find("shock_radiation"); radiation != nullptr && radiation->boolean()) {
    radiation->fail("shock-layer radiation is not available in this version; remove the key");
  }
  const Entry* method = section.find("method");
  if (method == nullptr ||
      method->word({"reference_enthalpy", "prescribed"},
                   {"reference_temperature", "modified_reference_enthalpy", "similarity", "boundary_layer"}) == 0) {
    for (const char* key : {"heat_flux", "distribution"}) section.forbid(key, "goes only with 'method: prescribed'");
    return std::nullopt;
  }

  PrescribedHeating heating{
      section.require("heat_flux", "50 kW/m2").quantity(Quantity::heat_flux, {0, 1e10, "between 0 and 1e10 W/m2"})};
  if (const Entry* distribution = section.find("distribution")) {
    heating.has_lees_distribution = distribution->word({"uniform", "lees"}) == 1;
    if (heating.has_lees_distribution && !is_sphere(setup.vehicle))
      distribution->fail("Lees' distribution is for 'shape: sphere'; use 'uniform'");
  }
  const WallSpec& wall = setup.wall;
  if (wall.model == WallModel::adiabatic)
    method->fail("an adiabatic wall cannot take a prescribed heat flux; choose another 'wall.model'");
  if (wall.model == WallModel::steady && wall.emissivity == 0 && wall.back.is_adiabatic()) {
    method->fail(
        "a steady wall that loses no heat cannot take a prescribed heat flux; give it an 'emissivity' or a 'back' "
        "condition");
  }
  return heating;
}

std::vector<ProbeSpec> read_probes(const Entry& section) {
  if (!section.is_map() && section.kind != Entry::Kind::empty)
    section.fail("give each probe a name, as in 'belly: {x: 0.8, phi: 180}'");
  std::vector<ProbeSpec> probes;
  for (const Entry& entry : section.children) {
    entry.with_keys({"x", "phi", "at"});
    ProbeSpec probe{.name = entry.key, .where = entry.location()};
    if (const Entry* at = entry.find("at")) {
      for (const char* key : {"x", "phi"}) entry.forbid(key, "cannot go with 'at'");
      probe.at = at->vector(Quantity::length);
    } else {
      probe.x = entry.require("x", "0.8").quantity(Quantity::length);
      probe.phi = entry.quantity_of("phi", Quantity::angle, {radians(-360), radians(360), "within 360 degrees of zero"})
                      .value_or(0);
    }
    probes.push_back(probe);
  }
  return probes;
}

/// 1, 2 or 5 times a power of ten, that gives about a hundred rows.
double round_interval(double duration) {
  if (duration == 0) return 1;
  const double decade = std::pow(10, std::floor(std::log10(duration / 100) + 1e-9));
  const double digits = duration / 100 / decade;
  return decade * (digits < 2 - 1e-9 ? 1 : digits < 5 - 1e-9 ? 2 : 5);
}

double read_interval(const Entry* section, double duration) {
  const Entry* entry = section != nullptr ? section->with_keys({"interval"}).find("interval") : nullptr;
  if (entry == nullptr) return round_interval(duration);
  const double interval = entry->quantity(Quantity::time, {1e-300, 1e9, "positive"});
  if (duration / interval > most_rows)
    entry->fail(
        fmt::format("this gives more than {:.0f} rows; use at least {:.3g} s", most_rows, duration / most_rows));
  return interval;
}

}  // namespace

Case parse_case(std::string text, const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  Entry root = parse_yaml({path.string(), std::move(text)});
  for (const std::string& assignment : overrides) apply_override(root, assignment);
  root.with_keys({"name", "vehicle", "flight", "gas", "flow", "heating", "wall", "probes", "output"});

  Case setup;
  const Entry* name = root.find("name");
  setup.name = name != nullptr ? name->scalar() : path.stem().string();
  setup.vehicle = read_vehicle(root.require("vehicle", "{shape: sphere, radius: 0.1}"), path.parent_path());
  if (const Entry* gas = root.find("gas")) setup.air = read_gas(*gas);
  const Entry& flight = root.require("flight", "{mach: 5, altitude: 30 km, duration: 100}");
  setup.trajectory = read_flight(flight, setup.air);
  setup.flight_where = flight.location();
  if (const Entry* flow = root.find("flow")) setup.flow = read_flow(*flow);
  setup.wall = read_wall(root.require("wall", "{model: isothermal, temperature: 300}"));
  if (setup.wall.model == WallModel::transient && setup.trajectory.duration() == 0) {
    flight.fail(
        "a transient wall needs a 'duration' or a 'trajectory'; add one, or set 'wall.model' to steady, isothermal or "
        "adiabatic");
  }
  if (const Entry* heating = root.find("heating")) setup.prescribed = read_heating(*heating, setup);
  if (const Entry* probes = root.find("probes")) setup.probes = read_probes(*probes);
  setup.output_interval = read_interval(root.find("output"), setup.trajectory.duration());
  return setup;
}

Case load_case(const Communicator& communicator, const std::filesystem::path& path,
               const std::vector<std::string>& overrides) {
  std::string text;
  communicator.on_root([&] {
    std::error_code error;
    if (const auto size = std::filesystem::file_size(path, error); !error && size > largest_case_file) {
      throw InputError({path.string()}, "this is larger than 16 MB, so it is no case file; name the YAML file");
    }
    text = read_text_file(path);
  });
  communicator.broadcast(text);
  return parse_case(std::move(text), path, overrides);
}

}  // namespace aeroheat

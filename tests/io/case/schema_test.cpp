#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "io/case/case_file.hpp"
#include "io/case/yaml_tree.hpp"
#include "io/embedded.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"
#include "tools/cli/examples.hpp"

namespace aeroheat {
namespace {

using Schema = nlohmann::json;
using Words = std::set<std::string>;

/// They reach the groups of keys that no example has.
const std::vector<std::string> rare_cases{
    R"(
vehicle: {geometry: a.stl, parts: {a: {hinge: {point: [0, 0, 0], axis: [0, 1, 0]}, deflection: 5}}}
flight: {mach: 5, altitude: 30000}
wall: {model: adiabatic}
)",
    R"(
vehicle: {mesh: a.msh, boundaries: {wall: a}, axes: {downstream: [1, 0, 0], up: [0, 0, 1]}}
flight: {trajectory: rocket_table.csv, columns: {time: {unit: s}}}
gas: {model: perfect}
flow: {model: euler, scheme: rk4}
heating: {regime: transitional, transition: {x: 1}, catalysis: {efficiency: 0.1, formula: ji_wang}}
wall:
  back: {temperature: 300, emissivity: 0.5}
  sizing: {back_temperature: 400, per: zone}
  layers:
    - material: {density: 1, specific_heat: 1, conductivity: [{pressure: 1, values: 1}]}
      thickness: {map: map.csv}
      gap: {emissivity: 0.5}
    - {material: fused_silica, thickness: 1 mm}
  zones: [{name: nose, where: {x: [0, 1]}, model: steady, catalysis: none}]
)",
    R"(
vehicle: {shape: sphere, radius: 1}
gas: {composition: {N2: 1}}
flight:
  mach: 3
  altitude: 5 km
  atmosphere: {density_factor: 1.1, table: [{altitude: 0, density: 1.2}, {altitude: 10 km, density: 0.4}]}
heating: {references: [{file: flux.csv, flight: {mach: 3, altitude: 5 km}, wall_temperature: 300}]}
wall: {model: steady}
)",
    R"(
vehicle: {shape: sphere, radius: 1, symmetry: none}
flight: {mach: 3, altitude: 0}
heating: {method: prescribed, heat_flux: 1, distribution: lees}
wall: {model: steady}
)",
    R"(
vehicle: {shape: sphere, radius: 1}
flight: {mach: 3, altitude: 0, duration: 1}
heating: {method: prescribed, wall_temperature: [[0, 300], [1, 900]]}
materials:
  a: {density: 9, specific_heat: 1, conductivity: 1, ablation: {surface: inert, melting: {temperature: 900}}}
  b: {density: 9, specific_heat: 1, conductivity: 1, ablation: {vaporisation: {factor: 1, activation_temperature: 900, heat: 1}}}
  c:
    density: 9
    specific_heat: 1
    conductivity: 1
    ablation:
      reactions: [{virgin_density: 2, char_density: 1, factor: 1, activation_temperature: 900, order: 1}]
      virgin_enthalpy: 0
      char: {specific_heat: 1, conductivity: 1}
      gas: {enthalpy: 0}
      b_prime: [{pressure: 1, rows: [[0, 300, 0, 0], [0, 900, 0, 0]]}]
wall: {layers: [{material: c, thickness: 1}]}
)", "{vehicle: {geometry: a.stl}, flight: {mach: 3, altitude: 0}, wall: {model: adiabatic}}",
    R"(
vehicle: {shape: elliptic_cone, nose_radius: 0.01, half_angle: 7, length: 1, aspect_ratio: 2}
flight: {mach: 3, altitude: 0}
wall: {model: isothermal}
)"};

/// The examples, as `aeroheat init` writes them, and the rare cases.
class Cases : public testing::Test {
 protected:
  Cases() {
    scratch_.write("map.csv", "x,y,z,thickness\n0,0,0,0.01\n1,0,0,0.02\n");
    scratch_.write("flux.csv", "x,y,z,heat_flux\n0,0,0,2e4\n0.5,0,0.866,1e4\n1,0,1,1e3\n");
    for (const std::string& name : example_names()) {
      copy_example(name, scratch_ / "");
      texts_.push_back(read_text_file(scratch_ / fmt::format("{}.yaml", name)));
    }
    texts_.insert(texts_.end(), rare_cases.begin(), rare_cases.end());
  }

  Case parse(const std::string& text, const std::vector<std::string>& overrides = {}) const {
    return parse_case(text, scratch_ / "case.yaml", overrides);
  }

  /// The keys or words that the parser offers in place of a wrong one.
  Words choices(const std::string& text, const std::string& wrong_assignment) const {
    const std::string message = message_of<InputError>([&] { parse(text, {wrong_assignment}); });
    const std::string_view lead = "choices are: ";
    Words words;
    if (message.find(lead) == std::string::npos) return words;
    for (const std::string_view word : split(std::string_view(message).substr(message.find(lead) + lead.size()), ','))
      words.emplace(trimmed(word));
    return words;
  }

  static Words declared(const Schema& node) {
    Words words = node.value("enum", Words{});
    const Schema keys = node.value("properties", Schema::object());
    for (const auto& key : keys.items()) words.insert(key.key());
    return words;
  }

  /// Walks a case and the schema together, and asks the parser at each place that the schema restricts.
  void ask_parser(const std::string& text, const CaseValue& entry, const Schema& node) {
    if (node.contains("$ref"))
      ask_parser(text, entry, schema_.at(Schema::json_pointer(node["$ref"].get<std::string>().substr(1))));
    if (node.contains("anyOf")) {
      for (const Schema& option : node["anyOf"]) ask_parser(text, entry, option);
    }
    const bool is_group = entry.is_map() && node.contains("properties");
    const bool is_word = entry.kind == CaseValue::Kind::scalar && node.contains("enum");
    if ((is_group || is_word) && offered_[&node] != declared(node)) {
      const char* slip = is_word ? "=zzzzzzzzzzzz" : entry.path.empty() ? "zzzzzzzzzzzz=1" : ".zzzzzzzzzzzz=1";
      offered_[&node].merge(choices(text, entry.path + slip));
    }
    const char* rule = entry.is_list() ? "items" : "additionalProperties";
    for (const CaseValue& child : entry.children) {
      if (is_group && node["properties"].contains(child.key)) ask_parser(text, child, node["properties"][child.key]);
      if (node.contains(rule) && node[rule].is_object()) ask_parser(text, child, node[rule]);
    }
  }

  void compare(const Schema& node, const std::string& path) {
    if (path == "/properties/study") return;  // It has a reader of its own.
    if (node.contains("enum") || node.contains("properties")) {
      EXPECT_EQ(declared(node), offered_[&node]) << "at " << path << " of configs/aeroheat.schema.json";
    }
    if (!node.is_structured()) return;
    for (const auto& item : node.items()) compare(item.value(), fmt::format("{}/{}", path, item.key()));
  }

  Scratch scratch_;
  std::vector<std::string> texts_;
  Schema schema_ = Schema::parse(embedded_files().at("aeroheat.schema.json"));
  std::map<const Schema*, Words> offered_;
};

TEST_F(Cases, HaveTheKeysAndWordsOfTheSchema) {
  for (const std::string& text : texts_) ask_parser(text, parse_yaml({"case.yaml", text}), schema_);
  compare(schema_, "");
}

TEST_F(Cases, ReadBackAlikeWithTheirDefaultsFilledIn) {
  for (const std::string& text : texts_) {
    const Case given = parse(text);
    SCOPED_TRACE(given.completed_text);
    const Case again = parse(given.completed_text);
    EXPECT_EQ(again.completed_text, given.completed_text);
    const auto defaults = [](const Case& setup) {
      return std::tuple(setup.air.model(), setup.vehicle.resolution, setup.vehicle.use_symmetry, setup.flow.model,
                        setup.heating.method, setup.heating.regime, setup.heating.finish.catalysis.has_value(),
                        setup.wall.model, setup.wall.emissivity, setup.wall.varying_emissivity.has_value(),
                        setup.output_interval);
    };
    EXPECT_EQ(defaults(again), defaults(given));
    for (int zone = 0; zone < count(given.zones); ++zone)
      EXPECT_EQ(again.zones[zone].emissivity, given.zones[zone].emissivity);
  }
}

TEST_F(Cases, AreNotWrittenOverByInit) {
  scratch_.write("rocket_table.csv", "mine");
  EXPECT_THAT(message_of<InputError>([&] { copy_example("rocket_table", scratch_ / ""); }),
              HasSubstr("is there already"));
  EXPECT_EQ(read_text_file(scratch_ / "rocket_table.csv"), "mine");
  EXPECT_THAT(message_of<InputError>([&] { copy_example("ramc_cruise", scratch_ / ""); }),
              HasSubstr("did you mean 'ramc2_cruise'"));
  EXPECT_THAT(list_examples(), HasSubstr("rocket_table"));
}

}  // namespace
}  // namespace aeroheat

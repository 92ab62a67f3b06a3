#include "io/study/study.hpp"

#include <fmt/format.h>

#include <string>
#include <vector>

#include "io/case/case_file.hpp"
#include "io/study/statistics.hpp"
#include "io/study/vehicle_cache.hpp"
#include "tests/support/checks.hpp"

namespace aeroheat {
namespace {

Study study_of(const std::string& section, const std::vector<std::string>& overrides = {}) {
  return parse_study(fmt::format("vehicle: {{shape: sphere, radius: 0.1}}\n"
                                 "flight: {{mach: 5, altitude: 30 km, duration: 10}}\n"
                                 "wall: {{layers: [{{material: li900, thickness: 0.02}}]}}\nstudy: {}\n",
                                 section),
                     "case.yaml", overrides);
}

Moments moments_of_setting(const Variable& variable) {
  std::vector<double> values;
  values.reserve(variable.settings.size());
  for (const Setting& setting : variable.settings) values.push_back(setting.number.value_or(0));
  return moments_of(values);
}

TEST(Study, EachPointOfTheGridHasTheSameSamplesAndTheLastListChangesFastest) {
  const Study study = study_of(
      "{vary: {flight.mach: {from: 4, to: 5, step: 0.5}, wall.emissivity: {uniform: [0.5, 0.9]}, "
      "'wall.layers[0].material': [li900, {density: 100, specific_heat: 900, conductivity: 0.1}]}, samples: 4}");
  ASSERT_EQ(study.runs(), 24);
  for (int run = 0; run < study.runs(); ++run) {
    const Case setup = study.case_of(run);
    const int mach_index = run / 8;
    EXPECT_NEAR(setup.trajectory.at(0).stream.mach(), 4 + 0.5 * mach_index, 1e-12);
    EXPECT_EQ(setup.wall.layers[0].material.name == "li900", run / 4 % 2 == 0);
    EXPECT_EQ(setup.wall.emissivity, study.variables[1].settings[run % 4].number);
  }
  EXPECT_EQ(study.variables[2].path, "wall.layers.0.material");
}

TEST(Study, AKeysSamplesStayWhenKeysOrSamplesAreAddedAndMoveWithTheSeed) {
  const auto third = [](const Study& study) { return study.variables.back().settings[2].text; };
  const std::string first = third(study_of("{vary: {wall.emissivity: {normal: [0.8, 0.04]}}, samples: 3}"));
  EXPECT_EQ(third(study_of("{vary: {flight.mach: {normal: [5, 1]}, wall.emissivity: {normal: [0.8, 0.04]}}}")), first);
  EXPECT_NE(third(study_of("{vary: {wall.emissivity: {normal: [0.8, 0.04]}}, seed: 2}")), first);
}

TEST(Study, UnitsMayBeMixedAndWhatIsRunIsWhatIsListedInSi) {
  const Study study = study_of(
      "{vary: {flight.altitude: {normal: [30 km, 500 m]}, wall.temperature: {normal: [70 degF, 5 K], max: 400 K}, "
      "flight.angle_of_attack: [0.1 rad, 2]}, samples: 2000}");
  EXPECT_THAT(moments_of_setting(study.variables[0]).mean, within(0.002, 30e3));
  EXPECT_THAT(moments_of_setting(study.variables[0]).standard_deviation, within(0.05, 500));
  EXPECT_THAT(moments_of_setting(study.variables[1]).mean, within(0.002, 294.26));
  EXPECT_THAT(moments_of_setting(study.variables[1]).standard_deviation, within(0.05, 5));
  const Case setup = study.case_of(7);
  EXPECT_EQ(setup.trajectory.at(0).altitude, study.variables[0].in(7).number);
  EXPECT_EQ(setup.wall.temperature, study.variables[1].in(7).number);
  EXPECT_DOUBLE_EQ(study.variables[2].in(7).number.value_or(0), degrees(0.1));
}

TEST(Study, NullRemovesAKeyWhetherOrNotTheCaseHasIt) {
  const Study study = study_of("{vary: {heating.factor: [null, 2]}}");
  EXPECT_EQ(study.case_of(0).wall.finish.factor, 1);
  EXPECT_EQ(study.case_of(1).wall.finish.factor, 2);
}

TEST(Study, SizesAWallThatAsksForItUnlessItsThicknessIsVaried) {
  const std::vector<std::string> sizing{"wall.sizing={back_temperature: 400}"};
  EXPECT_FALSE(study_of("{vary: {flight.mach: [4]}}").sizes);
  EXPECT_TRUE(study_of("{vary: {flight.mach: [4]}}", sizing).sizes);
  EXPECT_FALSE(study_of("{vary: {flight.mach: [4]}, command: run}", sizing).sizes);
  EXPECT_FALSE(study_of("{vary: {wall.layers.0.thickness: [0.01]}}", sizing).sizes);
  EXPECT_TRUE(study_of("{vary: {wall.layers.0.thickness: [0.01]}, command: size}", sizing).sizes);
}

TEST(Study, FaultsNameTheirLineAndRemedy) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"{vary: {flight.mahc: [4, 6]}}", "did you mean 'mach'"},
           {"{vary: {flight: {mach: [4, 6]}}}", "as in 'flight.mach: ...'"},
           {"{vary: {flight.mach: 4}}", "give a list"},
           {"{vary: {flight.mach: []}}", "at least one item"},
           {"{vary: {flight.mach: {norml: [4, 1]}}}", "did you mean 'normal'"},
           {"{vary: {flight.mach: {normal: [4, 0]}}}", "must be positive"},
           {"{vary: {flight.mach: {normal: [4]}}}", "list of 2"},
           {"{vary: {flight.mach: {normal: [4, 1], uniform: [3, 4]}}}", "cannot go with 'normal'"},
           {"{vary: {flight.mach: {uniform: [5, 4]}}}", "above the first"},
           {"{vary: {flight.mach: {uniform: [4, 5], min: 6}}}", "widen them"},
           {"{vary: {flight.mach: {triangular: [4, 6, 5]}}}", "in that order"},
           {"{vary: {flight.mach: {from: 4, to: 5, step: 0}}}", "longer step"},
           {"{vary: {flight.altitude: {normal: [30 km, 1]}}}", "a unit of one kind"},
           {"{vary: {flight.altitude: {normal: [30 km, 5%]}}}", "a unit of one kind"},
           {"{vary: {flight.mach: [4], flight: [{mach: 3}]}}", "would replace 'flight.mach'"},
           {"{vary: {study.seed: [4]}}", "outside 'study'"},
           {"{vary: {flight.mach: [4]}, samples: 10}", "needs a key that is varied by a distribution"},
           {"{vary: {flight.mach: {normal: [4, 1]}}, samples: 2.5}", "whole number"},
           {"{vary: {flight.mach: {normal: [4, 1]}, heating.factor: [1, 2]}, samples: 100000}", "more than 100000"},
           {"{samples: 3}", "has no 'vary'"}}) {
    EXPECT_THAT(message_of<InputError>([&] { first_valid_run(study_of(fault.first)); }),
                AllOf(testing::StartsWith("case.yaml:4:"), HasSubstr(fault.second)));
  }
  EXPECT_EQ(first_valid_run(study_of("{vary: {wall.emissivity: [7, 0.7]}}")), 1);
}

TEST(Study, AVehicleIsKeptOnlyForCasesThatWouldMakeTheSame) {
  const auto key = [](const std::vector<std::string>& overrides) {
    return shape_key_of(
        parse_case("vehicle: {shape: winged_body, nose_radius: 0.1, radius: 0.25, ogive_length: 1, length: 3}\n"
                   "flight: {mach: 5, altitude: 30 km}\nwall: {model: steady, zones: [{name: a, where: {x: [0, 1]}}]}",
                   "case.yaml", overrides));
  };
  for (const char* harmless : {"wall.emissivity=0.3", "flight.mach=4", "flight.angle_of_attack=10",
                               "heating.regime=turbulent", "wall.zones.0.where.x=[0, 2]"})
    EXPECT_EQ(key({harmless}), key({})) << harmless;
  for (const char* telling : {"vehicle.length=4", "flight.sideslip=1", "flight.angle_of_attack=70", "flight.mach=15",
                              "gas=perfect", "planet=mars", "flow.model=newtonian", "flow.tolerance=0.01"})
    EXPECT_NE(key({telling}), key({})) << telling;
  EXPECT_NE(key({"flight.angle_of_attack=70"}), key({"flight.angle_of_attack=80"}));
}

}  // namespace
}  // namespace aeroheat

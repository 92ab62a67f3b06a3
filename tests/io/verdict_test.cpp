#include "io/verdict.hpp"

#include <string>
#include <vector>

#include "heating/validity.hpp"
#include "tests/support/jobs.hpp"

namespace aeroheat {
namespace {

TEST(Advice, SaysEachKindOnceWorstFirstAndKnowsItsPlace) {
  const Job job(R"(vehicle: {shape: sphere_cone, nose_radius: 0.05, half_angle: 15, length: 1, resolution: coarse}
flight: {mach: 7, altitude: 30 km, duration: 60}
flow: {model: newtonian}
gas: perfect
wall:
  temperature: 20
  layers: [{material: aluminium_2024, thickness: 2 mm}]
  zones: [{name: nose, where: {x: [0, 0.1]}}])");
  const std::vector<Advice> all = advice_for(job.results.warnings, job.setup.warnings);
  EXPECT_TRUE(std::ranges::is_sorted(all, {}, &Advice::action));
  std::vector<std::string> covered;
  for (const Advice& advice : all) covered.insert(covered.end(), advice.warnings.begin(), advice.warnings.end());
  EXPECT_THAT(covered, testing::UnorderedElementsAreArray(job.results.warnings));

  const Advice& first = all.at(0);
  EXPECT_EQ(first.action, Action::change_design);
  EXPECT_THAT(first.text, AllOf(testing::StartsWith("layer 0 (aluminium_2024) of zone 'nose' passes"),
                                testing::EndsWith("likewise layer 0 (aluminium_2024) of zone 'default'")));
  const Verdict verdict = verdict_of(job.setup, job.results);
  EXPECT_EQ(verdict.kind, Verdict::Kind::fails);
  EXPECT_THAT(verdict.text, HasSubstr("layer 0 of nose"));
  const Peak place = verdict.place.value_or(Peak{0, -1});
  EXPECT_LT(norm(first.position.value_or(Vec3{9, 9, 9}) - place.position), 1e-4);
  EXPECT_NEAR(first.time.value_or(0), place.time, 0.01);
  const auto action_for = [&](const char* words) {
    const auto found =
        std::ranges::find_if(all, [&](const Advice& each) { return each.text.find(words) != std::string::npos; });
    return found == all.end() ? Action::tend_files : found->action;
  };
  EXPECT_EQ(action_for("degC"), Action::check_input);
  EXPECT_EQ(action_for("'gas: auto'"), Action::run_again);
  EXPECT_EQ(action_for("outside its table"), Action::allow_margin);
}

TEST(Advice, KnowsEachDoubtAndNeverMergesWarningsOfInput) {
  for (const DoubtDescription& doubt : doubt_descriptions) {
    const std::string warning = "on 2% of the wall, as at " + describe_position({-1e-3, 2e-7, 30}) + ", ";
    const Advice advice = advice_for({warning + std::string(doubt.consequence)}).at(0);
    EXPECT_EQ(advice.doubt, doubt.flag);
    EXPECT_EQ(norm(advice.position.value_or(Vec3()) - Vec3{-1e-3, 2e-7, 30}), 0);
  }
  const std::vector<std::string> of_input{"'a' is still warming at 1", "'b' is still warming at 1"};
  EXPECT_EQ(advice_for(of_input, of_input).size(), 2U);
  EXPECT_EQ(kind_of_warning("layer 1 of 'fin_2' reaches -4.5e3 K"), kind_of_warning("layer 1 of 'fin_2' reaches 7 K"));
  EXPECT_NE(kind_of_warning("layer 1 of 'fin_2'"), kind_of_warning("layer 2 of 'fin_2'"));
  EXPECT_NE(kind_of_warning("layer 1 of 'fin_2'"), kind_of_warning("layer 1 of 'fin_3'"));
}

}  // namespace
}  // namespace aeroheat

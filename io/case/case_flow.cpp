#include "io/case/case_flow.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "io/references/reference_entry.hpp"

namespace aeroheat {
namespace {

constexpr int most_viscous_solutions = 50;

ViscousSpec read_viscous(const CaseValue* solutions, const SourceLocation& model) {
  ViscousSpec spec{.where = solutions != nullptr ? solutions->location() : model};
  if (solutions == nullptr) return spec;
  if (solutions->is_list()) {
    for (const CaseValue& time : solutions->items()) spec.times.push_back(time.quantity(Quantity::time));
    std::ranges::sort(spec.times);
    spec.times.erase(std::unique(spec.times.begin(), spec.times.end()), spec.times.end());
  } else if (lower_case(solutions->scalar()) != "auto") {
    const std::string wording =
        fmt::format("'auto', a whole number from 1 to {}, or a list of times", most_viscous_solutions);
    const double number = solutions->quantity(Quantity::number, {1, most_viscous_solutions, wording});
    if (number != std::round(number)) solutions->fail("give " + wording);
    spec.count = nearest_int(number);
  }
  return spec;
}

void check_viscous(const ViscousSpec& spec, const Case& setup) {
  if (setup.prescribed)
    throw InputError(setup.flow.where, "prescribed heating cannot be corrected; use 'model: euler'");
  if (setup.vehicle.sweep != 0) {
    throw InputError(setup.flow.where,
                     "the flow along a swept cylinder is not solved; use 'model: euler', or give the body in 3D");
  }
  const Trajectory& flight = setup.trajectory;
  for (const double time : spec.times) {
    if (time < flight.start() || time > flight.end()) {
      throw InputError(spec.where, fmt::format("{:.6g} s is not in the flight; give times from {:.6g} to {:.6g} s",
                                               time, flight.start(), flight.end()));
    }
    if (const double mach = flight.at(time).section.mach(); mach < flight.slowest_solved_mach() * (1 - 1e-9)) {
      throw InputError(spec.where, fmt::format("at {:.6g} s the flight is at Mach {:.3g}; give times above Mach {:.3g}",
                                               time, mach, flight.slowest_solved_mach()));
    }
  }
}

}  // namespace

FlowSpec read_flow(const CaseValue& section, const std::filesystem::path& folder) {
  section.with_keys({"model", "scheme", "max_iterations", "tolerance", "database", "viscous_solutions"});
  FlowSpec flow;
  if (const CaseValue* model = section.find("model")) {
    const Names models{"euler", "newtonian", "freestream", "navier_stokes"};
    flow.where = model->location();
    if (model->word(models) == count(models) - 1) {
      flow.viscous = read_viscous(section.find("viscous_solutions"), flow.where);
    } else {
      flow.model = model->choice<FlowModel>(models);
    }
  }
  if (!flow.viscous) section.forbid("viscous_solutions", "goes only with 'model: navier_stokes'");
  if (const CaseValue* scheme = section.find("scheme"))
    flow.scheme = scheme->choice<Scheme>({"auto", "rk4", "implicit"});
  flow.max_iterations =
      nearest_int(section.quantity_of("max_iterations", Quantity::number, {2, 1e8, "between 2 and 1e8"})
                      .value_or(flow.max_iterations));
  flow.tolerance = section.quantity_of("tolerance", Quantity::number, {1e-5, 0.02, "between 1e-5 and 0.02"})
                       .value_or(flow.tolerance);
  if (const CaseValue* database = section.find("database")) {
    flow.database = database->file_in(folder);
    flow.database_where = database->location();
  }
  return flow;
}

void read_corrections(const CaseValue& root, const CaseFolder& folder, const ConditionReader& read_condition,
                      Case& setup) {
  if (setup.flow.viscous) check_viscous(*setup.flow.viscous, setup);
  const CaseValue* heating = root.find("heating");
  const CaseValue* references = heating != nullptr ? heating->find("references") : nullptr;
  if (references == nullptr) return;
  if (setup.prescribed) references->fail("prescribed heating cannot be corrected; remove this");
  for (const CaseValue& entry : references->is_list() ? references->items() : std::vector{*references})
    setup.references.push_back(read_reference(entry, folder, read_condition, setup));
}

}  // namespace aeroheat

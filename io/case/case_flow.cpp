#include "io/case/case_flow.hpp"

namespace aeroheat {

FlowSpec read_flow(const CaseValue& section, const std::filesystem::path& folder) {
  section.with_keys({"model", "scheme", "max_iterations", "tolerance", "database"});
  FlowSpec flow;
  if (const CaseValue* model = section.find("model")) {
    flow.model = model->choice<FlowModel>({"euler", "newtonian", "freestream"});
    flow.where = model->location();
  }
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

void read_corrections(const CaseValue& /*root*/, const std::filesystem::path& /*folder*/,
                      const ConditionReader& /*read_condition*/, Case& /*setup*/) {}

}  // namespace aeroheat

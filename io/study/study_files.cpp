#include "io/study/study_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "io/case/yaml_text.hpp"
#include "io/results/output.hpp"
#include "io/results/page.hpp"
#include "io/results/version.hpp"
#include "io/study/statistics.hpp"

namespace aeroheat {
namespace {

using StudyJson = nlohmann::ordered_json;

constexpr std::array shown_percents{1, 5, 25, 50, 75, 95, 99};
constexpr int most_leading = 12;
constexpr double most_page_values = 6e5;

/// What a reader wants first, in that order.
constexpr auto leading_outputs = std::to_array<std::string_view>(
    {"sizing.thickness.*", "sizing.mass", "least_margin", "peak.wall_temperature", "peak.back_temperature",
     "peak.heat_flux", "peak.heat_load", "peak.recession", "peak.acceleration", "entry.range",
     "forces.total_drag_coefficient", "forces.lift_coefficient", "forces.moment_coefficient", "probes.*.heat_flux",
     "probes.*.wall_temperature"});

/// One number of the summary over all runs; not a number where a run lacks it.
struct Output {
  std::string name;
  std::vector<double> values;
  Sensitivity sensitivity;
  bool varies = false;

  /// Of `size` runs from `first`, in rising order.
  std::vector<double> sorted(int first, int size) const {
    std::vector<double> known(values.begin() + first, values.begin() + first + size);
    std::erase_if(known, [](double value) { return std::isnan(value); });
    std::ranges::sort(known);
    return known;
  }
  std::vector<double> sorted() const { return sorted(0, count(values)); }
};

bool is_numeric(const Variable& variable) {
  return std::ranges::all_of(variable.settings, [](const Setting& setting) { return setting.number.has_value(); });
}

void analyse(const Study& study, Output& output) {
  std::vector<double> known;
  std::vector<Factor> factors(study.variables.size());
  for (int run = 0; run < study.runs(); ++run) {
    if (!std::isnan(output.values[run])) known.push_back(output.values[run]);
  }
  // Below this, a number is the noise round a zero, such as the lift of a body at no incidence.
  const auto [low, high] = std::ranges::minmax(known);
  output.varies = high - low > 1e-9 * std::max({std::abs(low), std::abs(high), 1e-3});
  if (!output.varies) return;
  for (int k = 0; k < count(factors); ++k) {
    const Variable& variable = study.variables[k];
    const bool has_values = variable.is_sampled || is_numeric(variable);
    for (int run = 0; run < study.runs(); ++run) {
      if (std::isnan(output.values[run])) continue;
      const Setting& setting = variable.in(run);
      if (has_values) factors[k].values.push_back(setting.number ? *setting.number : std::stod(setting.text));
      if (!variable.is_sampled) factors[k].levels.push_back(variable.index_in(run));
    }
  }
  output.sensitivity = sensitivity_of(known, factors);
}

std::vector<Output> outputs_of(const Study& study, const StudyResults& results) {
  std::vector<Output> outputs;
  std::map<std::string, int> places;
  for (const Variable& variable : study.variables) places[variable.path] = -1;  // It has its column already.
  for (int run = 0; run < study.runs(); ++run) {
    for (const auto& [name, value] : results.runs[run].numbers) {
      const auto [place, is_new] = places.try_emplace(name, count(outputs));
      if (is_new) outputs.push_back({name, std::vector<double>(study.runs(), NAN)});
      if (place->second >= 0) outputs[place->second].values[run] = value;
    }
  }
  for (Output& output : outputs) analyse(study, output);
  return outputs;
}

std::vector<const Output*> leading_of(const std::vector<Output>& outputs) {
  std::vector<const Output*> leading;
  for (const std::string_view pattern : leading_outputs) {
    for (const Output& output : outputs) {
      if (!output.varies || !matches_pattern(pattern, output.name) || count(leading) == most_leading) continue;
      const std::vector<double> sorted = output.sorted();
      // A wall that does not conduct has one temperature, and a probe may be at the peak.
      const bool is_repeat =
          std::ranges::any_of(leading, [&](const Output* other) { return other->sorted() == sorted; });
      if (!is_repeat && sorted.back() - sorted.front() > 1e-3 * std::abs(sorted.back())) leading.push_back(&output);
    }
  }
  return leading;
}

std::string status_of(const RunRecord& record) {
  if (!record.reason.empty()) return "failed";
  return record.verdict == Verdict::Kind::holds ? "holds" : record.verdict == Verdict::Kind::fails ? "too_hot" : "done";
}

/// As in RFC 4180, and so that no spreadsheet runs it as a formula.
std::string quoted_cell(std::string text) {
  if (trimmed(text).find_first_of("=+-@") == 0) text.insert(0, 1, '\'');
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  replace_all(text, "\"", "\"\"");
  return fmt::format("\"{}\"", text);
}

std::string study_csv(const Study& study, const StudyResults& results, const std::vector<Output>& outputs) {
  std::string text;
  for (const Variable& variable : study.variables) text += quoted_cell(variable.path) + ',';
  for (const Output& output : outputs) text += quoted_cell(output.name) + ',';
  text += "run,warnings,status,reason\n";
  for (int run = 0; run < study.runs(); ++run) {
    for (const Variable& variable : study.variables) {
      const Setting& setting = variable.in(run);
      text += setting.number ? fmt::format("{:.12g},", *setting.number + 0.0) : quoted_cell(setting.text) + ',';
    }
    for (const Output& output : outputs)
      text += std::isnan(output.values[run]) ? "," : fmt::format("{:.8g},", output.values[run] + 0.0);
    const RunRecord& record = results.runs[run];
    text += fmt::format("{},{},{},{}\n", run, count(record.warnings), status_of(record), quoted_cell(record.reason));
  }
  return text;
}

StudyJson percentiles_json(const std::vector<double>& sorted) {
  StudyJson json;
  for (const int percent : shown_percents) json[std::to_string(percent)] = percentile(sorted, percent);
  return json;
}

StudyJson setting_json(const Setting& setting) {
  return setting.number ? StudyJson(*setting.number) : StudyJson(setting.text);
}

StudyJson points_json(const Study& study, const std::vector<Output>& outputs) {
  StudyJson points = StudyJson::array();
  for (int first = 0; first < study.runs(); first += study.samples) {
    StudyJson point{{"at", StudyJson::object()}, {"percentiles", StudyJson::object()}};
    for (const Variable& variable : study.variables) {
      if (!variable.is_sampled) point["at"][variable.path] = setting_json(variable.in(first));
    }
    for (const Output& output : outputs) {
      const std::vector<double> sorted = output.sorted(first, study.samples);
      if (output.varies && !sorted.empty()) point["percentiles"][output.name] = percentiles_json(sorted);
    }
    points.push_back(std::move(point));
  }
  return points;
}

StudyJson study_json(const Study& study, const StudyResults& results, const std::vector<Output>& outputs,
                     const StudyDigest& digest) {
  StudyJson json{{"format_version", results_format_version},
                 {"aeroheat_version", program_version()},
                 {"name", study.name},
                 {"command", study.sizes ? "size" : "run"},
                 {"runs", study.runs()},
                 {"failed", digest.failed},
                 {"too_hot", std::ranges::count(results.runs, Verdict::Kind::fails, &RunRecord::verdict)},
                 {"resumed", results.resumed},
                 {"samples", study.samples},
                 {"seed", study.seed}};
  for (const Variable& variable : study.variables) json["vary"][variable.path] = variable.description;
  json["flow"] = {{"solutions", results.solutions}, {"viscous_solutions", results.viscous_solutions}};
  for (const char* key : {"percentiles", "statistics", "sensitivities", "unexplained"}) json[key] = StudyJson::object();
  for (const Output& output : outputs) {
    const std::vector<double> sorted = output.sorted();
    const auto [mean, deviation] = moments_of(sorted);
    json["percentiles"][output.name] = percentiles_json(sorted);
    json["statistics"][output.name] = {{"runs", count(sorted)},
                                       {"mean", mean},
                                       {"standard_deviation", deviation},
                                       {"min", sorted.front()},
                                       {"max", sorted.back()}};
    for (int k = 0; k < count(output.sensitivity.effects); ++k) {
      const Variable& variable = study.variables[k];
      const auto [share, slope] = output.sensitivity.effects[k];
      json["sensitivities"][output.name][variable.path] = {
          {"share", share}, {"slope", is_numeric(variable) ? StudyJson(slope) : StudyJson()}};
      json["unexplained"][output.name] = output.sensitivity.unexplained;
    }
  }
  if (study.points > 1 && study.samples > 1) json["points"] = points_json(study, outputs);
  json["seconds"] = results.seconds;
  json["warnings"] = StudyJson::array();
  for (const Advice& advice : digest.advice) json["warnings"].push_back(advice.text);
  return json;
}

/// Each kind of message once, as its first run gave it.
class MessageTally {
 public:
  void add(int run, const std::string& message) {
    const auto [place, is_new] = places_.try_emplace(kind_of_warning(message), count(kinds_));
    if (is_new) kinds_.push_back({message});
    kinds_[place->second].runs.insert(run);
  }

  std::vector<std::string> messages() const {
    std::vector<std::string> all(kinds_.size());
    std::ranges::transform(kinds_, all.begin(), &Kind::message);
    return all;
  }

  /// "in 12 of 200 runs, as in run 7: ", for the runs that gave any of these.
  std::string heading(const std::vector<std::string>& messages, int runs) const {
    const auto runs_of = [&](const std::string& message) { return kinds_[places_.at(kind_of_warning(message))].runs; };
    std::set<int> all;
    for (const std::string& message : messages) all.merge(runs_of(message));
    const int first = *runs_of(messages.front()).begin();
    if (all.size() == 1) return fmt::format("in run {}: ", first);
    return fmt::format("in {} {} runs, as in run {}: ", count(all) == runs ? "all" : fmt::format("{} of", count(all)),
                       runs, first);
  }

 private:
  struct Kind {
    std::string message;
    std::set<int> runs;
  };
  std::vector<Kind> kinds_;
  std::map<std::string, int> places_;
};

std::vector<Advice> advice_of_study(const Study& study, const StudyResults& results) {
  MessageTally failures, warnings;
  std::set<std::string> of_input;
  for (int run = 0; run < study.runs(); ++run) {
    const RunRecord& record = results.runs[run];
    if (!record.reason.empty()) failures.add(run, record.reason);
    for (const std::string& warning : record.warnings) warnings.add(run, warning);
    of_input.insert(record.input_warnings.begin(), record.input_warnings.end());
  }
  std::vector<Advice> all = advice_for(warnings.messages(), {of_input.begin(), of_input.end()});
  for (Advice& advice : all) advice.text.insert(0, warnings.heading(advice.warnings, study.runs()));
  for (const std::string& reason : failures.messages())
    all.push_back(
        {Action::check_input, fmt::format("no result {}{}", failures.heading({reason}, study.runs()), reason)});
  std::ranges::stable_sort(all, {}, &Advice::action);
  return all;
}

void judge_study(const Study& study, const StudyResults& results, const std::vector<Output>& outputs,
                 StudyDigest& digest) {
  const auto runs_that = [&](Verdict::Kind kind) {
    return std::ranges::count(results.runs, kind, &RunRecord::verdict);
  };
  const int done = study.runs() - digest.failed;
  const auto too_hot = runs_that(Verdict::Kind::fails);
  const bool holds = done > 0 && runs_that(Verdict::Kind::holds) == done;
  digest.kind = too_hot > 0 || done == 0      ? Verdict::Kind::fails
                : holds && digest.failed == 0 ? Verdict::Kind::holds
                                              : Verdict::Kind::unjudged;
  digest.verdict = too_hot > 0 ? fmt::format("The wall is too hot, or burns through, in {} of {} runs.", too_hot, done)
                   : holds     ? fmt::format("The {}wall holds in all {} runs.", study.sizes ? "sized " : "", done)
                               : fmt::format("{} run{} done.", done, done == 1 ? " is" : "s are");
  const auto margins = std::ranges::find(outputs, "least_margin", &Output::name);
  if (margins != outputs.end()) {
    const double least = margins->sorted().front();
    digest.verdict += fmt::format(" The least margin is {:.1f} K, in run {}.", least,
                                  std::ranges::find(margins->values, least) - margins->values.begin());
  }
  if (digest.failed > 0) {
    digest.verdict += fmt::format(" {} {}failed, and the figures leave {} out.", digest.failed, done > 0 ? "more " : "",
                                  digest.failed == 1 ? "it" : "them");
  }
}

std::string describe_figures(const Study& study, const std::vector<const Output*>& leading) {
  if (leading.empty()) return "";
  const std::array<double, 3> percents =
      study.is_sampled() ? std::array{5.0, 50.0, 95.0} : std::array{0.0, 50.0, 100.0};
  std::string text = fmt::format("  {:<30}{:>12}{:>12}{:>12}  {}\n", "In SI", study.is_sampled() ? "5%" : "least",
                                 "median", study.is_sampled() ? "95%" : "greatest", "most of its variance is from");
  for (const Output* output : leading) {
    text += fmt::format("  {:<30}", output->name);
    for (const double percent : percents) text += fmt::format("{:>12.5g}", percentile(output->sorted(), percent));
    const std::vector<Effect>& effects = output->sensitivity.effects;
    if (const auto most = std::ranges::max_element(effects, {}, &Effect::share); most != effects.end())
      text += fmt::format("  {} ({:.0f}%)", study.variables[most - effects.begin()].path, 100 * most->share);
    text += '\n';
  }
  return text;
}

nlohmann::json study_page_data(const Study& study, const StudyResults& results, const std::vector<Output>& outputs,
                               const StudyDigest& digest) {
  using Json = nlohmann::json;
  Json data{{"verdict", {{"text", digest.verdict}, {"kind", digest.kind}}},
            {"command", fmt::format("aeroheat {}", study.sizes ? "size" : "run")},
            {"file", study.file.string()},
            {"overrides", study.overrides},
            {"advice", Json::array()},
            {"outputs", Json::array()}};
  for (const Advice& advice : digest.advice)
    data["advice"].push_back({{"title", title_of(advice.action)}, {"action", advice.action}, {"text", advice.text}});
  for (const Variable& variable : study.variables) {
    Json input{{"name", variable.path}, {"is_sampled", variable.is_sampled}, {"stride", variable.stride}};
    for (const Setting& setting : variable.settings) {
      input["texts"].push_back(setting.text);
      if (is_numeric(variable) || variable.is_sampled)
        input["numbers"].push_back(setting.number ? *setting.number : std::stod(setting.text));
    }
    data["inputs"].push_back(std::move(input));
  }
  for (const RunRecord& record : results.runs) data["status"].push_back(status_of(record));
  std::vector<const Output*> shown = leading_of(outputs);
  data["leading"] = shown.size();
  for (const Output& output : outputs) {
    if (output.varies && std::ranges::find(shown, &output) == shown.end() &&
        1.0 * count(shown) * study.runs() < most_page_values)
      shown.push_back(&output);
  }
  for (const Output* output : shown) {
    Json values;
    for (const double value : output->values) values.push_back(std::isnan(value) ? Json() : Json(rounded(value)));
    data["outputs"].push_back({{"name", output->name}, {"values", std::move(values)}});
  }
  return data;
}

}  // namespace

StudyDigest write_study(const std::filesystem::path& folder, const Study& study, const StudyResults& results) {
  const std::vector<Output> outputs = outputs_of(study, results);
  StudyDigest digest{.figures = describe_figures(study, leading_of(outputs)),
                     .advice = advice_of_study(study, results)};
  for (const RunRecord& record : results.runs) digest.failed += record.reason.empty() ? 0 : 1;
  judge_study(study, results, outputs, digest);

  StudyJson json = study_json(study, results, outputs, digest);
  const std::string summary = json.dump(2, ' ', false, StudyJson::error_handler_t::replace) + '\n';
  json.erase("points");  // The page has the runs themselves.
  nlohmann::json data = study_page_data(study, results, outputs, digest);
  data["summary"] = nlohmann::json::parse(json.dump(-1, ' ', false, StudyJson::error_handler_t::replace));
  const std::string page = page_html("study.html",
                                     {{"name", study.name},
                                      {"verdict", fmt::format("{}\n{}", digest.verdict, digest.figures)},
                                      {"plan", describe_study(study)},
                                      {"case", yaml_text(study.base)}},
                                     data);
  write_texts(folder,
              {{"study.csv", study_csv(study, results, outputs)}, {"study.json", summary}, {"report.html", page}});
  return digest;
}

}  // namespace aeroheat

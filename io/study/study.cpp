#include "io/study/study.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>
#include <yaml-cpp/emittermanip.h>

#include <algorithm>
#include <cmath>

#include "io/case/case_file.hpp"
#include "io/case/yaml_tree.hpp"
#include "io/study/distribution.hpp"

namespace aeroheat {
namespace {

constexpr int most_runs = 100'000;
constexpr int usual_samples = 100;
constexpr int largest_study_file = 16;  // MB

/// A number as it was typed. A study does not know which quantity a key is, so it goes by the unit.
struct Amount {
  double number = 0;
  std::string spelling;
  std::optional<Unit> unit;  ///< Into SI, or into degrees. Empty if the spelling is not known.
  Quantity quantity = Quantity::number;

  Setting setting(double value) const {
    const std::string digits = fmt::format("{:.9g}", value + 0.0);
    return {spelling.empty() ? digits : fmt::format("{} {}", digits, spelling),
            unit ? std::optional(unit->to_si(std::stod(digits))) : std::nullopt};
  }
};

std::optional<Amount> amount_in(const CaseValue& entry) {
  const std::string plain = plain_text(entry.text);
  std::string_view rest = plain;
  const auto number = take_number(rest);
  if (entry.kind != CaseValue::Kind::scalar || !number) return std::nullopt;
  Amount amount{*number, std::string(trimmed(rest))};
  if (amount.spelling.empty()) return Amount{*number, "", Unit()};
  for (const Quantity quantity :
       {Quantity::length, Quantity::area, Quantity::time, Quantity::angle, Quantity::temperature, Quantity::speed,
        Quantity::pressure, Quantity::density, Quantity::heat_flux, Quantity::specific_heat, Quantity::conductivity,
        Quantity::heat_transfer_coefficient, Quantity::thermal_resistance, Quantity::specific_energy,
        Quantity::mass_flux}) {
    amount.unit = find_unit(amount.spelling, quantity);
    amount.quantity = quantity;
    if (amount.unit && quantity == Quantity::angle) amount.unit->factor = degrees(amount.unit->factor);
    if (amount.unit) break;
  }
  return amount;
}

Amount require_amount(const CaseValue& entry) {
  const auto amount = amount_in(entry);
  if (!amount) entry.fail(fmt::format("'{}' is not a number; write one such as 1.5 or 20 mm", entry.scalar()));
  return *amount;
}

/// The value of `entry` in the unit of `first`. An interval takes no offset, as between degC and K.
double in_unit_of(const Amount& first, const CaseValue& entry, bool is_interval = false) {
  const Amount amount = require_amount(entry);
  if (amount.spelling == first.spelling || (amount.spelling.empty() && amount.number == 0)) return amount.number;
  if (!amount.unit || !first.unit || amount.quantity != first.quantity) {
    entry.fail(fmt::format("'{}' does not go with '{}'; give all of these a unit of one kind, or none", entry.text,
                           first.setting(first.number).text));
  }
  if (is_interval) return amount.number * amount.unit->factor / first.unit->factor;
  return amount.unit->to_si(amount.number) / first.unit->factor - first.unit->offset;
}

void emit_inline(const CaseValue& entry, YAML::Emitter& out) {
  if (entry.kind == CaseValue::Kind::empty) out << YAML::Null;
  if (entry.kind == CaseValue::Kind::scalar) out << entry.text;
  if (!entry.is_list() && !entry.is_map()) return;
  out << YAML::Flow << (entry.is_map() ? YAML::BeginMap : YAML::BeginSeq);
  for (const CaseValue& child : entry.children)
    emit_inline(child, entry.is_map() ? out << YAML::Key << child.key << YAML::Value : out);
  out << (entry.is_map() ? YAML::EndMap : YAML::EndSeq);
}

std::string inline_yaml(const CaseValue& entry) {
  YAML::Emitter out;
  emit_inline(entry, out);
  return out.c_str();
}

std::vector<Setting> read_list(const CaseValue& list) {
  std::vector<Setting> settings;
  for (const CaseValue& item : list.items()) {
    const auto amount = amount_in(item);
    settings.push_back({inline_yaml(item),
                        amount && amount->unit ? std::optional(amount->unit->to_si(amount->number)) : std::nullopt});
  }
  return settings;
}

std::vector<Setting> read_steps(const CaseValue& entry) {
  entry.with_keys({"from", "to", "step"});
  const Amount from = require_amount(entry.require("from", "4"));
  const double span = in_unit_of(from, entry.require("to", "8")) - from.number;
  const CaseValue& step_entry = entry.require("step", "0.5");
  const double step = std::copysign(in_unit_of(from, step_entry, true), span);
  if (step == 0 || span / step > most_runs)
    step_entry.fail(fmt::format("this gives more than {} values; take a longer step", most_runs));
  std::vector<Setting> settings;
  for (int k = 0; k <= span / step + 1e-9; ++k) {
    const double value = from.number + k * step;
    settings.push_back(from.setting(std::abs(value) < 1e-9 * std::abs(step) ? 0 : value));
  }
  return settings;
}

Distribution read_parameters(Distribution::Shape shape, const CaseValue& list, const Amount& first) {
  using Shape = Distribution::Shape;
  const std::vector<CaseValue>& items = list.children;
  Distribution distribution{shape, {first.number}};
  auto& [a, b, c] = distribution.parameters;
  b = shape == Shape::lognormal ? items[1].quantity(Quantity::number, {1 + 1e-12, 1e3, "a factor above 1, as in 1.2"})
                                : in_unit_of(first, items[1], shape == Shape::normal);
  if (shape == Shape::triangular) c = in_unit_of(first, items[2]);
  if (shape == Shape::normal && b <= 0) items[1].fail("the standard deviation must be positive");
  if (shape == Shape::lognormal && a <= 0) items[0].fail("the median must be positive");
  if (shape == Shape::uniform && b <= a) items[1].fail("the second end must be above the first");
  if (shape == Shape::triangular && (a > b || b > c || a == c))
    list.fail("give the least, the likeliest and the greatest value, in that order");
  return distribution;
}

std::vector<Setting> draw_samples(const CaseValue& entry, const std::string& path, const Study& study) {
  const Names shapes{"normal", "uniform", "triangular", "lognormal"};
  for (const char* key : {"to", "step"}) entry.forbid(key, "goes with 'from'");
  const CaseValue* list = nullptr;
  auto shape = Distribution::Shape::normal;
  for (int k = 0; k < count(shapes); ++k) {
    if (list != nullptr) entry.forbid(shapes[k], fmt::format("cannot go with '{}'", list->key));
    if (list != nullptr) continue;
    list = entry.find(shapes[k]);
    shape = static_cast<Distribution::Shape>(k);
  }
  if (list == nullptr) entry.fail("name a distribution, as in '{normal: [0.8, 0.04]}' or '{uniform: [0.7, 0.9]}'");
  const Amount first = require_amount(list->items(shape == Distribution::Shape::triangular ? 3 : 2)[0]);
  Distribution distribution = read_parameters(shape, *list, first);
  if (const CaseValue* min = entry.find("min")) distribution.min = in_unit_of(first, *min);
  if (const CaseValue* max = entry.find("max")) distribution.max = in_unit_of(first, *max);
  if (distribution.share_below(distribution.max) - distribution.share_below(distribution.min) < 1e-6)
    entry.fail("next to none of the distribution lies between 'min' and 'max'; widen them");
  std::vector<Setting> settings(study.samples);
  for (int sample = 0; sample < study.samples; ++sample)
    settings[sample] = first.setting(distribution.quantile(random_share(study.seed, path, sample)));
  return settings;
}

/// With dots for brackets, as study.csv names it.
std::string plain_path(const std::string& key) {
  std::string path = key;
  std::ranges::replace(path, '[', '.');
  std::erase(path, ']');
  return std::string(trimmed(path));
}

bool lies_within(const std::string& inner, const std::string& outer) {
  return lower_case(inner + '.').starts_with(lower_case(outer + '.'));
}

Variable read_variable(const CaseValue& entry, const Study& study) {
  Variable variable{
      .path = plain_path(entry.key), .description = inline_yaml(entry), .where = entry.key_mark.location()};
  if (variable.path.empty() || variable.path.find('=') != std::string::npos || lies_within(variable.path, "study"))
    entry.fail("name a key of the case outside 'study', by its path, as in 'flight.mach: [4, 6, 8]'");
  for (const Variable& earlier : study.variables) {
    // The other way round, the later is set within the earlier, as a user would expect.
    if (lies_within(earlier.path, variable.path))
      entry.fail(fmt::format("this would replace '{}', which is varied too; put it first, or drop one", earlier.path));
  }
  if (entry.is_list()) {
    variable.settings = read_list(entry);
    return variable;
  }
  if (!entry.is_map()) entry.fail("give a list, as in '[4, 6, 8]', or a distribution, as in '{normal: [0.8, 0.04]}'");
  const Names known{"normal", "uniform", "triangular", "lognormal", "min", "max", "from", "to", "step"};
  for (const CaseValue& child : entry.children) {
    if (std::ranges::find(known, lower_case(child.key)) == known.end() &&
        study.base.find(lower_case(entry.key)) != nullptr && study.base.find(lower_case(entry.key))->is_map())
      child.fail(fmt::format("write a varied key as one path, as in '{}.{}: ...'", entry.key, child.key));
  }
  variable.is_sampled = entry.with_keys(known).find("from") == nullptr;
  variable.settings = variable.is_sampled ? draw_samples(entry, lower_case(variable.path), study) : read_steps(entry);
  return variable;
}

int read_whole_number(const CaseValue& entry, int least, int most) {
  const double number =
      entry.quantity(Quantity::number, {1.0 * least, 1.0 * most, fmt::format("between {} and {}", least, most)});
  if (number != std::round(number)) entry.fail(fmt::format("{} is not a whole number; write one", entry.text));
  return nearest_int(number);
}

bool has_sizing(const CaseValue& entry) {
  const CaseValue* sizing = entry.is_map() ? entry.find("sizing") : nullptr;
  return (sizing != nullptr && sizing->is_map()) || std::ranges::any_of(entry.children, has_sizing);
}

/// Whoever varies a layer's thickness means it to stay as it is set.
bool is_meant_to_size(const Study& study) {
  const auto any_path = [&](std::string_view pattern) {
    return std::ranges::any_of(study.variables,
                               [&](const Variable& each) { return matches_pattern(pattern, each.path); });
  };
  const CaseValue* wall = study.base.find("wall");
  return any_path("wall*.sizing*") || (wall != nullptr && has_sizing(*wall) && !any_path("wall*.layers.*.thickness"));
}

void lay_out_runs(const CaseValue& section, Study& study) {
  if (!study.is_sampled()) {
    for (const char* key : {"samples", "seed"}) section.forbid(key, "needs a key that is varied by a distribution");
    study.samples = 1;
  }
  for (auto variable = study.variables.rbegin(); variable != study.variables.rend(); ++variable) {
    if (variable->is_sampled) continue;
    if (1.0 * study.runs() * count(variable->settings) > most_runs)
      section.fail(fmt::format("this asks for more than {} runs; shorten the lists, or take fewer samples", most_runs));
    variable->stride = study.runs();
    study.points *= count(variable->settings);
  }
}

}  // namespace

bool Study::is_sampled() const { return std::ranges::any_of(variables, &Variable::is_sampled); }

std::vector<std::string> Study::assignments(int run) const {
  std::vector<std::string> all;
  CaseValue root = base;
  for (const Variable& variable : variables) {
    const std::string assignment = fmt::format("{}={}", variable.path, variable.in(run).text);
    try {
      apply_override(root, assignment);
    } catch (const InputError&) {
      if (variable.in(run).text == "~") continue;  // It removes a key that is not there.
    }
    all.push_back(assignment);
  }
  return all;
}

Case Study::case_of(int run, const Communicator& communicator) const {
  return parse_case(text, file, concatenated(concatenated(overrides, {"study="}), assignments(run)), communicator);
}

Study parse_study(std::string text, const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  Study study{.file = path, .text = std::move(text), .overrides = overrides};
  study.base = parse_yaml({path.string(), study.text});
  for (const std::string& assignment : overrides) apply_override(study.base, assignment);
  const CaseValue section = study.base.require("study", "{vary: {flight.mach: [4, 6, 8]}}");
  apply_override(study.base, "study=");
  const CaseValue* name = study.base.find("name");
  study.name = name != nullptr ? name->scalar() : path.stem().string();

  section.with_keys({"vary", "samples", "seed", "command"});
  const CaseValue* samples = section.find("samples");
  study.samples = samples != nullptr ? read_whole_number(*samples, 1, most_runs) : usual_samples;
  if (const CaseValue* seed = section.find("seed")) study.seed = read_whole_number(*seed, 0, 2'000'000'000);
  const CaseValue& vary = section.require("vary", "{flight.mach: [4, 6, 8]}");
  if (!vary.is_map() || vary.children.empty())
    vary.fail("name each key to vary by its path, as in 'flight.mach: [4, 6, 8]'");
  for (const CaseValue& entry : vary.children) study.variables.push_back(read_variable(entry, study));
  lay_out_runs(section, study);
  const CaseValue* command = section.find("command");
  study.sizes = command != nullptr ? command->word({"run", "size"}) == 1 : is_meant_to_size(study);
  return study;
}

Study load_study(const Communicator& communicator, const std::filesystem::path& path,
                 const std::vector<std::string>& overrides) {
  return parse_study(load_text_of_case(communicator, path), path, overrides);
}

std::string load_text_of_case(const Communicator& communicator, const std::filesystem::path& path) {
  std::string text;
  communicator.on_root([&] {
    limit_file_size(path, largest_study_file, "it is no case file, so name the YAML file");
    text = read_text_file(path);
  });
  communicator.broadcast(text);
  return text;
}

bool has_study(const std::string& text, const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  CaseValue root = parse_yaml({path.string(), text});
  for (const std::string& assignment : overrides) apply_override(root, assignment);
  return root.find("study") != nullptr;
}

int first_valid_run(const Study& study) {
  std::string fault;
  for (int run = 0; run < study.runs(); ++run) {
    try {
      study.case_of(run);
      return run;
    } catch (const InputError& error) {
      if (run == 0) fault = error.what();
    }
  }
  for (const Variable& variable : study.variables) {
    const std::string source = fmt::format("--set {}={}: ", variable.path, variable.in(0).text);
    if (fault.starts_with(source)) throw InputError(variable.where, fault.substr(source.size()));
  }
  throw InputError(fault);
}

std::optional<std::string> describe_invalid_runs(const Study& study) {
  constexpr int most_tried = 1000;
  const int tried = std::min(study.runs(), most_tried);
  int invalid = 0;
  std::string first;
  for (int run = 0; run < tried; ++run) {
    try {
      study.case_of(run);
    } catch (const InputError& error) {
      if (invalid++ == 0) first = fmt::format("as run {} does: {}", run, reason_in(error));
    }
  }
  if (invalid == 0) return std::nullopt;
  return fmt::format("{} of the {}{} runs would fail, {}", invalid, tried < study.runs() ? "first " : "", tried, first);
}

std::string reason_in(const std::exception& error) {
  std::string_view reason = error.what();
  if (reason.starts_with("--set ")) reason.remove_prefix(6);
  return std::string(reason.substr(0, reason.find('\n')));
}

std::string describe_study(const Study& study) {
  std::vector<std::string> parts;
  if (study.points > 1 || !study.is_sampled()) parts.push_back(fmt::format("a grid of {}", study.points));
  if (study.is_sampled()) parts.push_back(fmt::format("{} samples from seed {}", study.samples, study.seed));
  std::string text = fmt::format("  {:<9}{} {}{}: {}{}\n", "Study", study.runs(), study.sizes ? "sizing" : "run",
                                 study.runs() == 1 ? "" : "s", joined(parts, ", each with "),
                                 study.sizes ? "; 'study.command: run' would leave the wall as it is" : "");
  for (const Variable& variable : study.variables)
    text += fmt::format("  {:<9}{}: {}\n", "", variable.path, variable.description);
  return text;
}

}  // namespace aeroheat

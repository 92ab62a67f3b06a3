#include "io/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "core/text.hpp"
#include "heating/validity.hpp"

namespace aeroheat {
namespace {

/// Warnings are plain sentences, which are stored and read by other programs, so they are known by their words.
struct WarningRule {
  std::string_view words;
  Action action;
  std::string_view after_subject;  ///< If it is given, warnings of this rule are said once.
};

constexpr auto warning_rules = std::to_array<WarningRule>({
    {"passes its service limit", Action::change_design, " passes its"},
    {"burns through, first at", Action::change_design, " burns through"},
    {"at which it melts", Action::change_design, " reaches "},
    {"K over its limit", Action::change_design, " is still "},
    {"outside its table", Action::allow_margin, " reaches "},
    {"settled only with added dissipation", Action::allow_margin, " settled only"},
    {"shows no stagnation point", Action::run_again, " shows no"},
    {"is still warming at", Action::run_again, " is still warming"},
    {"which burns even when cold", Action::run_again, " has an '"},
    {"statically unstable", Action::change_design},
    {"the vehicle skips out", Action::change_design},
    {"the lift points down", Action::check_input},
    {"'until'", Action::check_input},
    {"leaves the table of", Action::check_input},
    {"no correlation", Action::allow_margin},
    {"supply a finer mesh", Action::run_again},
    {"it is left empty", Action::check_input},
    {"has no effect", Action::check_input},
    {"say so", Action::check_input},
    {"check its unit", Action::check_input},
    {"is not meant", Action::check_input},
    {"'vehicle.closing", Action::check_input},
    {"'vehicle.parts", Action::check_input},
    {"reads its nearest point", Action::check_input},
    {"which is therefore laminar", Action::check_input},
    {"far past the body", Action::check_input},
    {"the mesh's symmetry", Action::check_input},
    {"do not make a whole vehicle", Action::check_input},
    {"export the body", Action::check_input},
    {"checkpoint", Action::tend_files},
    {"afresh", Action::tend_files},
    {"earlier release", Action::tend_files},
    {"not kept there", Action::tend_files},
    {"that solution is not used", Action::tend_files},
    {"a resumed run", Action::tend_files},
    {"'wall.", Action::run_again},
    {"'heating.", Action::run_again},
    {"'flow.", Action::run_again},
    {"'vehicle.", Action::run_again},
    {"'output.", Action::run_again},
    {"'gas:", Action::run_again},
    {"'film_coefficient'", Action::run_again},
    {"give its real radius", Action::run_again},
    {"refine the mesh", Action::run_again},
    {"did not settle in", Action::run_again},
});

bool mentions(std::string_view text, std::string_view words) { return text.find(words) != std::string_view::npos; }

/// The number that follows `words`, which are removed from `text` with it and all before.
std::optional<double> number_after(std::string_view& text, std::string_view words) {
  const std::size_t at = text.find(words);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(at + words.size());
  return take_number(text);
}

/// Reads back what `describe_position` wrote, and the time that follows it.
void find_place(Advice& advice) {
  std::string_view rest = advice.warnings.front();
  const auto x = number_after(rest, "(x, y, z) = (");
  const auto y = x ? number_after(rest, ", ") : std::nullopt;
  const auto z = y ? number_after(rest, ", ") : std::nullopt;
  if (!z) return;
  advice.position = Vec3{*x, *y, *z};
  if (rest.starts_with(") m at ")) advice.time = number_after(rest, " at ");
  for (const DoubtDescription& description : doubt_descriptions) {
    if (rest.ends_with(description.consequence)) advice.doubt = description.flag;
  }
}

double margin_in(std::string_view warning) { return number_after(warning, "a margin of ").value_or(0); }

std::string said_once(const std::vector<std::string>& warnings, std::string_view after_subject) {
  constexpr int most_named = 6;
  std::vector<std::string> subjects;
  for (const std::string& warning : warnings) {
    std::string subject = warning.substr(0, warning.find(after_subject));
    if (std::ranges::find(subjects, subject) == subjects.end()) subjects.push_back(std::move(subject));
  }
  subjects.erase(subjects.begin());
  if (subjects.empty()) return warnings.front();
  if (const int more = count(subjects) - most_named; more > 0) {
    subjects.resize(most_named);
    subjects.push_back(fmt::format("and {} more", more));
  }
  return fmt::format("{}; likewise {}", warnings.front(), joined(subjects));
}

std::string name_of_layer(const MarchResults& march, const LayerExtremes& layer) {
  const bool is_zoned = layer.zone > 0 && layer.zone < count(march.zones);
  return fmt::format("{} (layer {}{})", layer.material, layer.layer,
                     is_zoned ? " of " + march.zones[layer.zone].name : "");
}

void judge_margins(const Case& setup, const Results& results, Verdict& verdict) {
  const LayerExtremes* tightest = nullptr;
  bool has_unjudged = false;
  for (const LayerExtremes& layer : results.march.layers) {
    has_unjudged = has_unjudged || !layer.limit;
    if (layer.limit && (tightest == nullptr || layer.margin() < tightest->margin())) tightest = &layer;
  }
  if (tightest == nullptr) {
    verdict.text = "No material has a temperature limit, so no margin is judged.";
    return;
  }
  const double margin = tightest->margin().value_or(0);
  const std::string name = name_of_layer(results.march, *tightest);
  const std::string kelvin = fmt::format("{:.{}g} K", std::abs(margin), std::abs(margin) < 999.5 ? 3 : 5);
  verdict.least_margin = margin;
  verdict.place = tightest->hottest;
  if (margin < 0) {
    verdict.kind = Verdict::Kind::fails;
    verdict.text = fmt::format("Too hot: {} passes its limit by {}.", name, kelvin);
    return;
  }
  verdict.kind = has_unjudged ? Verdict::Kind::unjudged : Verdict::Kind::holds;
  verdict.text = fmt::format("The least margin is {}, in {}.", kelvin, name);
  if (setup.trajectory.duration() > 0 && tightest->hottest.time == results.march.history.back().state.time)
    verdict.text += " It is hottest as the flight ends, and heat may go on soaking in.";
  if (has_unjudged) verdict.text += " Some layers have no limit, and are not judged.";
}

}  // namespace

Verdict verdict_of(const Case& setup, const Results& results) {
  Verdict verdict;
  judge_margins(setup, results, verdict);
  const auto fail = [&](const std::string& words, const Peak& place) {
    verdict = {Verdict::Kind::fails, fmt::format("{}. {}", words, verdict.text), verdict.least_margin, place};
  };
  if (results.sizing && !results.sizing->zones.empty()) {
    const SizedZone& worst = *std::ranges::max_element(
        results.sizing->zones, {}, [](const SizedZone& zone) { return zone.hottest.value - zone.limit; });
    if (worst.hottest.value > worst.limit) {
      fail(fmt::format("The sizing of zone '{}' ends {:.1f} K over its limit", setup.zone(worst.zone).name,
                       worst.hottest.value - worst.limit),
           worst.hottest);
    }
  }
  const LayerExtremes* burnt = nullptr;
  for (const LayerExtremes& layer : results.march.layers) {
    if (layer.burnt_area > 0 && (burnt == nullptr || layer.first_burnt.time < burnt->first_burnt.time)) burnt = &layer;
  }
  if (burnt != nullptr) {
    fail(fmt::format("Burnt through: {}, {:.5g} s", name_of_layer(results.march, *burnt), burnt->first_burnt.time),
         burnt->first_burnt);
  }
  if (verdict.kind == Verdict::Kind::holds)
    verdict.text.insert(0, results.sizing ? "The sized wall holds. " : "The wall holds. ");
  return verdict;
}

std::optional<std::pair<double, double>> band_of_peak(const MarchResults& march) {
  const Snapshot& nearest = *std::ranges::min_element(march.snapshots, {}, [&](const Snapshot& snapshot) {
    return std::abs(snapshot.time - march.peaks.heat_flux.time);
  });
  const std::span<const float> fluxes = nearest.nodes.field(&WallValues::heat_flux);
  const WallValues peak = nearest.nodes.at(static_cast<int>(std::ranges::max_element(fluxes) - fluxes.begin())).values;
  if (peak.heat_flux <= 0 || peak.heat_flux_high <= peak.heat_flux_low) return std::nullopt;
  return std::pair{peak.heat_flux_low / peak.heat_flux, peak.heat_flux_high / peak.heat_flux};
}

std::string_view title_of(Action action) {
  constexpr std::array<std::string_view, 5> titles{"Change the design", "Check the input",
                                                   "Run again with a better setting",
                                                   "Allow a margin where the method is rough", "See to stored files"};
  return titles.at(static_cast<int>(action));
}

std::vector<Advice> advice_for(const std::vector<std::string>& warnings, const std::vector<std::string>& of_input) {
  std::vector<Advice> all;
  std::vector<std::string_view> subject_ends;
  std::array<std::optional<int>, warning_rules.size()> said;
  for (auto warning = warnings.begin(); warning != warnings.end(); ++warning) {
    if (std::find(warnings.begin(), warning, *warning) != warning) continue;
    const bool is_of_input = std::ranges::find(of_input, *warning) != of_input.end();
    const auto* rule =
        std::ranges::find_if(warning_rules, [&](const WarningRule& each) { return mentions(*warning, each.words); });
    const bool has_rule = rule != warning_rules.end() && !is_of_input;
    if (has_rule && !rule->after_subject.empty()) {
      std::optional<int>& index = said.at(rule - warning_rules.begin());
      if (index) {
        all[*index].warnings.push_back(*warning);
        continue;
      }
      index = count(all);
    }
    const Action otherwise = is_of_input ? Action::check_input : Action::allow_margin;
    all.push_back({.action = has_rule ? rule->action : otherwise, .warnings = {*warning}});
    subject_ends.push_back(has_rule ? rule->after_subject : "");
  }
  for (int k = 0; k < count(all); ++k) {
    std::ranges::stable_sort(all[k].warnings, {}, margin_in);
    all[k].text = said_once(all[k].warnings, subject_ends[k]);
    find_place(all[k]);
  }
  std::ranges::stable_sort(all, {}, &Advice::action);
  return all;
}

std::string kind_of_warning(std::string_view warning) {
  // A doubt names its times only if it does not last the whole flight.
  for (const DoubtDescription& description : doubt_descriptions) {
    if (warning.ends_with(description.consequence)) return std::string(description.name);
  }
  std::string kind;
  bool is_quoted = false;
  while (!warning.empty()) {
    const bool is_index = kind.ends_with("layer ");
    const bool may_start = warning[0] == '-' || std::isdigit(static_cast<unsigned char>(warning[0])) != 0;
    if (!is_quoted && !is_index && may_start && take_number(warning)) {
      kind += '#';
      continue;
    }
    if (warning[0] == '\'') is_quoted = !is_quoted && (kind.empty() || kind.back() == ' ');
    kind += warning[0];
    warning.remove_prefix(1);
  }
  return kind;
}

}  // namespace aeroheat

#include "io/results/comparison.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/text.hpp"
#include "io/results/output.hpp"
#include "io/results/page.hpp"

namespace aeroheat {
namespace {

std::string text_between(const std::string& page, std::string_view start, std::string_view end) {
  const std::size_t at = page.find(start);
  if (at == std::string::npos) return "";
  return page.substr(at + start.size(), page.find(end, at) - at - start.size());
}

/// A report holds all that a comparison needs, so one that was sent on will do.
nlohmann::json read_report(const std::filesystem::path& given) {
  const std::filesystem::path path = std::filesystem::is_directory(given) ? given / "report.html" : given;
  limit_file_size(path, 500, "name the folder of a run, or its report.html");
  const std::string page = read_text_file(path);
  nlohmann::json data = nlohmann::json::parse(
      text_between(page, R"(<script id="data" type="application/json">)", "</script>"), nullptr, false);
  if (!data.is_object() || !data.contains("frames") || !data.contains("summary"))
    throw InputError({path.string()}, "this is not the report of a run; name the folder of one, or its report.html");
  std::string text = text_between(page, R"(<pre id="case">)", "</pre>");
  for (const auto& [entity, letter] : {std::pair{"&lt;", "<"}, {"&gt;", ">"}, {"&quot;", "\""}, {"&amp;", "&"}})
    replace_all(text, entity, letter);
  data["case"] = text;
  data["source"] = given.string();
  return data;
}

/// The figures that both have, as rows of a name and two values.
nlohmann::json shared_figures(const nlohmann::json& first, const nlohmann::json& second) {
  const nlohmann::json a = first.flatten();
  const nlohmann::json b = second.flatten();
  nlohmann::json rows = nlohmann::json::array();
  for (const std::string_view pattern :
       {"/sizing/thickness/*", "/peak/*", "/wall/mass", "/wall/zones/*/margin", "/forces/*_coefficient",
        "/validity/doubtful_area_share", "/probes/*/heat_flux", "/probes/*/wall_temperature",
        "/probes/*/back_temperature"}) {
    for (const auto& item : a.items()) {
      if (!matches_pattern(pattern, item.key()) || !item.value().is_number() ||
          !b.value(item.key(), nlohmann::json()).is_number())
        continue;
      std::string name = item.key().substr(1);
      for (const auto& [from, to] : {std::pair{"/", "."}, {"~1", "/"}, {"~0", "~"}}) replace_all(name, from, to);
      const double x = item.value();
      const double y = b.at(item.key());
      if (std::abs(x) + std::abs(y) > 1e-9) rows.push_back({name, x, y});
    }
  }
  return rows;
}

}  // namespace

std::string write_comparison(const std::filesystem::path& first, const std::filesystem::path& second,
                             const std::filesystem::path& page) {
  nlohmann::json data{{"runs", {read_report(first), read_report(second)}}};
  const bool is_ours =
      !std::filesystem::exists(page) || (std::filesystem::is_regular_file(page) &&
                                         read_text_file(page).find("aeroheat-comparison-format") != std::string::npos);
  if (!is_ours)
    throw InputError({page.string()}, "this is there already, and is no comparison; name another file with -o");
  data["figures"] = shared_figures(data["runs"][0]["summary"], data["runs"][1]["summary"]);
  std::string text = fmt::format("A is {}, and B is {}.\n  {:<40}{:>12}{:>12}{:>10}\n", first.string(), second.string(),
                                 "In SI", "A", "B", "change");
  for (const nlohmann::json& row : data["figures"]) {
    const double a = row[1];
    const double b = row[2];
    text += fmt::format("  {:<40}{:>12.5g}{:>12.5g}{:>10}\n", row[0].get<std::string>(), a, b,
                        std::abs(a) > 1e-3 * std::abs(b) ? fmt::format("{:+.1f}%", 100 * (b - a) / std::abs(a)) : "");
  }
  write_texts(std::filesystem::absolute(page).parent_path(),
              {{page.filename().string(), page_html("comparison.html", {{"verdict", text}}, data)}});
  return text;
}

}  // namespace aeroheat

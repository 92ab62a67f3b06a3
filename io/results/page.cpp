#include "io/results/page.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "core/text.hpp"
#include "io/embedded.hpp"

namespace aeroheat {
namespace {

std::string html_text(std::string text) {
  for (const auto& [letter, entity] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}})
    replace_all(text, letter, entity);
  return text;
}

std::string script_text(const nlohmann::json& data) {
  std::string json = data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  replace_all(json, "<", "\\u003c");  // No text can end the script, or start a comment in it.
  return json;
}

}  // namespace

std::string page_html(std::string_view template_name, const std::map<std::string_view, std::string>& texts,
                      const nlohmann::json& data) {
  std::string_view page = embedded_files().at(template_name);
  std::string text;
  for (auto open = page.find("{{"); open != std::string_view::npos; open = page.find("{{")) {
    const auto close = page.find("}}", open);
    const std::string_view name = page.substr(open + 2, close - open - 2);
    text += page.substr(0, open);
    if (name == "data") text += script_text(data);
    if (texts.contains(name)) text += html_text(texts.at(name));
    if (embedded_files().contains(name)) text += embedded_files().at(name);
    page.remove_prefix(close + 2);
  }
  return text.append(page);
}

double rounded(double value) { return std::strtod(fmt::format("{:.7g}", value).c_str(), nullptr); }

}  // namespace aeroheat

#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

// The pages of io/report/, filled in.
namespace aeroheat {

/// Fills each {{name}} of a template once, with one of `texts`, which is escaped, or else with the embedded file of
/// that name. {{data}} is for the page's script.
std::string page_html(std::string_view template_name, const std::map<std::string_view, std::string>& texts,
                      const nlohmann::json& data);

/// Seven digits are plenty for a chart, and take half the room.
double rounded(double value);

}  // namespace aeroheat

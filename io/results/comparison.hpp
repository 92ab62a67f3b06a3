#pragma once

#include <filesystem>
#include <string>

namespace aeroheat {

/// Writes a page that sets two runs side by side, from the reports in their folders. Returns their main figures as
/// lines for the terminal. Throws InputError or RunError.
std::string write_comparison(const std::filesystem::path& first, const std::filesystem::path& second,
                             const std::filesystem::path& page);

}  // namespace aeroheat

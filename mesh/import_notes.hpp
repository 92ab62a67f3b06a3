#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/formats/axes.hpp"

// What the user is told about how a mesh or a surface was read.
namespace aeroheat {

/// Adds a note such as "dropped {} cell{}", with the number and its plural ending, unless the number is zero.
void note_number(std::vector<std::string>& notes, std::string_view wording, long number);

/// "(0.707, 0, -0.707)"
std::string describe_direction(const Vec3& direction);
std::string describe_axes(const Axes& axes);
/// "axes: {downstream: [0, 0, -1], up: [0, 1, 0]}"
std::string axes_as_yaml(const Axes& axes);
std::string describe_own_unit(double metres);

/// A warning if a body this many metres across suggests a wrong unit. It takes more if the case gave the unit.
std::optional<std::string> doubt_about_size(double size, bool is_unit_given);

inline constexpr const char* curved_cells_note = "kept only the corners of the curved cells";
void note_turned_cells(std::vector<std::string>& notes, int cells);

}  // namespace aeroheat

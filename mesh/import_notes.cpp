#include "mesh/import_notes.hpp"

#include <fmt/format.h>
#include <algorithm>

namespace aeroheat {

void note_number(std::vector<std::string>& notes, std::string_view wording, long number) {
  if (number > 0) notes.push_back(fmt::format(fmt::runtime(wording), number, number == 1 ? "" : "s"));
}

std::string describe_direction(const Vec3& direction) {
  const auto tidy = [&](double value) { return std::round(1e3 * value / norm(direction)) / 1e3 + 0.0; };
  return fmt::format("({:g}, {:g}, {:g})", tidy(direction.x), tidy(direction.y), tidy(direction.z));
}

std::string describe_axes(const Axes& axes) {
  return fmt::format("in the file's frame, downstream is {} and up is {}", describe_direction(axes.downstream),
                     describe_direction(axes.up));
}

std::string axes_as_yaml(const Axes& axes) {
  std::string text =
      fmt::format("axes: {{downstream: {}, up: {}}}", describe_direction(axes.downstream), describe_direction(axes.up));
  std::ranges::replace(text, '(', '[');
  std::ranges::replace(text, ')', ']');
  return text;
}

std::string describe_own_unit(double metres) { return fmt::format("took the file's own unit, {:g} mm", 1e3 * metres); }

std::optional<std::string> doubt_about_size(double size, bool is_unit_given) {
  if (size > (is_unit_given ? 150 : 30)) {
    return fmt::format(
        "the body is {:.4g} m across, which suggests a wrong unit; check 'vehicle.unit', as in "
        "'unit: mm' or 'unit: in'",
        size);
  }
  if (size < (is_unit_given ? 0.002 : 0.025)) {
    return fmt::format(
        "the body is only {:.4g} mm across, which suggests a wrong unit; check 'vehicle.unit', as in "
        "'unit: m'",
        1e3 * size);
  }
  return std::nullopt;
}

void note_turned_cells(std::vector<std::string>& notes, int cells) {
  note_number(notes, "turned {} inverted cell{} round", cells);
}

}  // namespace aeroheat

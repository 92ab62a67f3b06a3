#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flight/results.hpp"

// What a run comes to, and what its warnings ask of the user: for the terminal and the reports alike.
namespace aeroheat {

struct Verdict {
  enum class Kind { unjudged, holds, fails };

  Kind kind = Kind::unjudged;  ///< Also where some layers have no limit, and the rest hold.
  std::string text;
  std::optional<double> least_margin;  ///< Against the materials' limits [K].
  std::optional<Peak> place;           ///< That decides it.
};

Verdict verdict_of(const Case& setup, const Results& results);

/// The band of the peak heat flux, as shares of it. Empty if the heating has none.
std::optional<std::pair<double, double>> band_of_peak(const MarchResults& march);

/// What the user must do about a warning, from the most pressing.
enum class Action { change_design, check_input, run_again, allow_margin, tend_files };

std::string_view title_of(Action action);

/// One thing to say, for one warning or for several that differ only in their subject.
struct Advice {
  Action action = Action::allow_margin;
  std::string text;
  std::vector<std::string> warnings;  ///< The first is the one that `text` starts with.
  std::optional<Vec3> position;       ///< Of the first.
  std::optional<double> time;
  unsigned doubt = 0;  ///< The validity flag that it is about, if any.
};

/// In the order of their actions. `of_input` are those of them that came from reading the case.
std::vector<Advice> advice_for(const std::vector<std::string>& warnings, const std::vector<std::string>& of_input = {});

/// The same for warnings that differ only in their numbers.
std::string kind_of_warning(std::string_view warning);

}  // namespace aeroheat

#pragma once

#include <string>

#include "flight/results.hpp"

// A case and its results, in words for the terminal.
namespace aeroheat {

/// What a run would do, with every default that matters.
std::string describe_plan(const Case& setup, const Vehicle& vehicle);

/// The peaks, an entry's path, what corrected the heating, and the forces.
std::string describe_results(const Case& setup, const Results& all);

std::string describe_sizing(const Case& setup, const SizingResult& sizing);

}  // namespace aeroheat

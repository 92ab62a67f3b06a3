#pragma once

#include <string>
#include <vector>

#include "flight/results.hpp"

// Where a flight leaves what is known of its gas: the radiation of its shock layer, and its atmosphere.
namespace aeroheat {

void warn_of_radiation(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings);
void warn_of_radiating_nose(const Case& setup, const MarchResults& results, std::vector<std::string>& warnings);
void warn_of_atmosphere(const Case& setup, std::vector<std::string>& warnings);

}  // namespace aeroheat

#pragma once

#include <string>

// The `calc` commands. Values are as typed, with any unit; the answer is text or JSON. They throw InputError.
namespace aeroheat {

struct Query {
  std::string pressure, temperature, velocity, altitude;
  bool as_json = false;
  std::string planet = "earth";
};

std::string calculate_air(const Query& query);
std::string calculate_shock(const Query& query);
std::string calculate_atmosphere(const Query& query);

}  // namespace aeroheat

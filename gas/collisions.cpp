#include "gas/collisions.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

/// size x exp(slope L + bend L^2) [1e-20 m^2], where L = ln(T / 5,000 K).
struct SectionFit {
  double size, slope, bend;

  double at(double temperature) const {
    const double log = std::log(std::clamp(temperature, 1e3, 2e4) / 5e3);
    return 1e-20 * size * std::exp((slope + bend * log) * log);
  }
};

struct PairFit {
  std::string_view first, second;
  SectionFit diffusion, viscosity;
};

// Fitted, within 5.1% up to 15,000 K, to the values of Wright, Bose, Palmer and Levin (AIAA J. 43(12), 2005) and
// others, as Mutation++ collects them. An ion swaps its charge with its own parent, which makes it slow to diffuse.
constexpr auto pair_fits = std::to_array<PairFit>({
    {"N2", "N2", {22.2, -0.183, 0.015}, {26.0, -0.153, 0.016}},
    {"N2", "O2", {16.9, -0.211, -0.009}, {19.6, -0.196, -0.010}},
    {"N2", "NO", {20.2, -0.265, -0.020}, {23.9, -0.246, -0.029}},
    {"N2", "N", {16.5, -0.235, 0.008}, {20.0, -0.193, 0.010}},
    {"N2", "O", {13.9, -0.219, -0.024}, {15.8, -0.198, -0.014}},
    {"O2", "O2", {19.6, -0.211, -0.002}, {23.2, -0.192, -0.013}},
    {"O2", "NO", {19.6, -0.231, -0.007}, {23.4, -0.209, -0.018}},
    {"O2", "N", {14.1, -0.259, -0.015}, {16.9, -0.244, -0.014}},
    {"O2", "O", {14.0, -0.225, 0.025}, {16.7, -0.207, 0.023}},
    {"NO", "NO", {19.7, -0.252, -0.011}, {23.6, -0.225, -0.023}},
    {"NO", "N", {14.5, -0.290, -0.020}, {17.6, -0.272, -0.018}},
    {"NO", "O", {14.2, -0.255, -0.015}, {17.0, -0.239, -0.014}},
    {"N", "N", {13.0, -0.277, -0.032}, {14.8, -0.259, -0.024}},
    {"N", "O", {13.2, -0.279, -0.024}, {15.4, -0.260, -0.019}},
    {"O", "O", {11.8, -0.298, -0.013}, {13.8, -0.275, -0.007}},
    {"Ar", "Ar", {19.3, -0.228, -0.012}, {22.7, -0.210, -0.019}},
    {"N+", "N2", {19.6, -0.321, 0.110}, {21.9, -0.291, 0.098}},
    {"N+", "N", {88.7, -0.120, 0.027}, {24.1, -0.392, 0.046}},
    {"N+", "O", {17.2, -0.571, 0.126}, {19.0, -0.507, 0.108}},
    {"O+", "N2", {17.9, -0.360, 0.124}, {20.2, -0.330, 0.113}},
    {"O+", "N", {21.1, -0.428, 0.062}, {21.7, -0.315, 0.033}},
    {"O+", "O", {70.8, -0.109, 0.031}, {19.8, -0.437, 0.085}},
    {"e-", "N2", {12.0, 0.210, -0.245}, {12.7, 0.116, -0.252}},
    {"e-", "O2", {6.39, 0.072, -0.083}, {6.84, 0.142, -0.077}},
    {"e-", "NO", {13.3, -0.423, 0.025}, {12.7, -0.456, 0.145}},
    {"e-", "N", {10.6, -0.754, 0.311}, {11.2, -0.166, -0.002}},
    {"e-", "O", {3.19, 0.158, -0.006}, {4.53, 0.319, -0.084}},
    {"e-", "Ar", {1.71, 1.058, -0.030}, {3.32, 1.263, -0.265}},
    // With carbon or hydrogen: Wright, Hwang and Schwenke (2007), Bruno et al. (2010) and Bellemans et al., likewise.
    {"CO2", "CO2", {28.7, -0.172, 0.002}, {32.4, -0.165, 0.003}},
    {"CO", "CO", {21, -0.278, -0.031}, {24.2, -0.265, -0.034}},
    {"C", "C", {17.1, -0.361, -0.048}, {18.6, -0.330, -0.028}},
    {"C2", "C2", {26.8, -0.159, -0.005}, {30.3, -0.153, -0.007}},
    {"C3", "C3", {24.8, -0.183, 0.024}, {27.6, -0.171, 0.023}},
    {"CN", "CN", {19.3, -0.280, -0.018}, {23.3, -0.262, -0.016}},
    {"H", "H", {11.3, -0.496, -0.107}, {12.3, -0.402, -0.067}},
    {"H2", "H2", {9.34, -0.353, -0.037}, {11.6, -0.318, -0.033}},
    {"CH4", "CH4", {23.2, -0.202, -0.016}, {26.8, -0.184, -0.020}},
    {"C2H", "C2H", {24.8, -0.183, 0.024}, {27.6, -0.171, 0.023}},
    {"C2H2", "C2H2", {23.9, -0.198, -0.013}, {27.5, -0.180, -0.017}},
    {"HCN", "HCN", {23.4, -0.201, -0.015}, {27, -0.183, -0.019}},
    {"H2O", "H2O", {18.3, -0.210, -0.017}, {21.3, -0.198, -0.023}},
    {"OH", "OH", {18.3, -0.211, -0.017}, {21.2, -0.199, -0.023}},
    {"CO2", "CO", {24.7, -0.223, -0.017}, {28.5, -0.205, -0.019}},
    {"CO2", "O", {18.6, -0.212, -0.009}, {21.7, -0.198, -0.009}},
    {"CO2", "O2", {24, -0.191, -0.004}, {27.6, -0.175, -0.007}},
    {"CO2", "N2", {24.7, -0.222, -0.016}, {28.5, -0.206, -0.019}},
    {"CO", "O", {13.5, -0.271, -0.016}, {16.2, -0.252, -0.015}},
    {"CO", "O2", {20.1, -0.247, -0.016}, {23.7, -0.229, -0.024}},
    {"CO", "C", {16.3, -0.273, -0.016}, {19.7, -0.256, -0.017}},
    {"CO", "N", {15.9, -0.338, -0.050}, {19.6, -0.289, -0.047}},
    {"CO", "N2", {24.7, -0.222, -0.016}, {24.2, -0.265, -0.034}},
    {"C", "O", {15.3, -0.376, -0.044}, {17.1, -0.339, -0.028}},
    {"C", "N", {14.3, -0.283, -0.045}, {16, -0.256, -0.020}},
    {"C", "N2", {19.4, -0.230, 0.016}, {22, -0.204, 0.022}},
    {"C", "H", {14.1, -0.184, -0.017}, {16.1, -0.183, -0.020}},
    {"C", "CN", {14.4, -0.299, -0.021}, {17.6, -0.280, -0.019}},
    {"CN", "N", {14.2, -0.338, -0.027}, {17.6, -0.316, -0.024}},
    {"CN", "N2", {19.1, -0.296, -0.020}, {23.2, -0.278, -0.019}},
    {"H", "N", {14.7, -0.169, -0.011}, {16.7, -0.165, -0.014}},
    {"H", "N2", {17.3, -0.168, -0.011}, {19.6, -0.165, -0.014}},
    {"H", "H2", {5.54, -0.580, -0.075}, {7.31, -0.552, -0.075}},
    {"H", "O", {14, -0.163, -0.008}, {15.9, -0.159, -0.010}},
    {"H2", "N2", {18.6, -0.163, -0.007}, {21.1, -0.158, -0.010}},
    {"HCN", "N2", {21.7, -0.204, -0.017}, {25.2, -0.188, -0.022}},
    {"C+", "C", {102, -0.126, 0.009}, {24.7, -0.275, 0.090}},
    {"C+", "O", {17.8, -0.250, 0.032}, {19.4, -0.220, 0.054}},
    {"C+", "N", {19.5, -0.249, 0.063}, {21.5, -0.233, 0.070}},
    {"C+", "CO", {21.7, -0.332, 0.085}, {24.3, -0.314, 0.095}},
    {"C+", "H", {4.92, -0.500, -0.000}, {4.19, -0.500, 0.000}},
    {"N+", "C", {20.4, -0.321, 0.088}, {22.7, -0.307, 0.098}},
    {"N+", "H", {4.92, -0.500, -0.000}, {4.19, -0.500, 0.000}},
    {"O+", "C", {18.7, -0.359, 0.095}, {20.9, -0.343, 0.105}},
    {"H+", "H", {92.1, -0.154, -0.001}, {29.4, -0.528, -0.131}},
    {"H+", "N", {19.8, -0.500, 0.000}, {21.8, -0.500, 0.000}},
    {"H+", "C", {25, -0.500, -0.000}, {27.5, -0.500, -0.000}},
    {"e-", "CO2", {6.01, -0.556, 0.299}, {4.61, -0.341, 0.381}},
    {"e-", "CO", {20.5, 0.069, -0.220}, {20.2, 0.082, -0.276}},
    {"e-", "C", {17.8, -0.418, -0.098}, {19.5, -0.319, -0.042}},
    {"e-", "C2", {17.8, -0.418, -0.098}, {19.5, -0.319, -0.042}},
    {"e-", "CN", {20.5, 0.069, -0.220}, {20.2, 0.082, -0.276}},
    {"e-", "H", {24.8, -0.394, -0.087}, {19.2, -0.470, -0.077}},
    {"e-", "H2", {16.6, 0.032, -0.102}, {12.6, 0.062, -0.104}},
});

/// Traces without data of their own, and the species of about their size that stand in.
constexpr auto stand_ins = std::to_array<std::pair<std::string_view, std::string_view>>({{"CH", "OH"},
                                                                                         {"NH", "OH"},
                                                                                         {"CH2", "CH4"},
                                                                                         {"CH3", "CH4"},
                                                                                         {"NH3", "CH4"},
                                                                                         {"C2H4", "C2H2"},
                                                                                         {"C2N2", "C3"},
                                                                                         {"HNC", "HCN"}});

std::optional<CrossSections> fitted(std::string_view a, std::string_view b, double temperature) {
  static const auto by_names = [] {
    std::map<std::pair<std::string_view, std::string_view>, const PairFit*> fits;
    for (const PairFit& fit : pair_fits) fits[std::minmax(fit.first, fit.second)] = &fit;
    for (const auto& [trace, other] : stand_ins) fits[{trace, trace}] = fits.at({other, other});
    return fits;
  }();
  const auto found = by_names.find(std::minmax(a, b));
  if (found == by_names.end()) return std::nullopt;
  return CrossSections{found->second->diffusion.at(temperature), found->second->viscosity.at(temperature)};
}

}  // namespace

CrossSections cross_sections(const Particle& a, const Particle& b, double temperature) {
  if (const auto known = fitted(a.name, b.name, temperature)) return *known;
  if (a.charge < 0 || b.charge < 0) return cross_sections({"e-", 0, -1}, {"N2"}, temperature);
  if (a.charge > 0 || b.charge > 0) {
    constexpr double polarisability = 1.4;  // [1e-30 m^3], between those of air's atoms and molecules
    const double attraction = 1e-20 * pi * 424.4 * std::sqrt(polarisability / temperature);
    const Particle& neutral = a.charge == 0 ? a : b;
    const CrossSections contact = cross_sections(neutral, neutral, temperature);
    return {std::max(attraction, contact.diffusion), std::max(1.116 * attraction, contact.viscosity)};
  }
  const auto of_a = fitted(a.name, a.name, temperature);
  const auto of_b = fitted(b.name, b.name, temperature);
  if (!of_a || !of_b) throw std::invalid_argument("no collision data for " + std::string(of_a ? b.name : a.name));
  const auto mean = [](double p, double q) { return square(0.5 * (std::sqrt(p) + std::sqrt(q))); };
  return {mean(of_a->diffusion, of_b->diffusion), mean(of_a->viscosity, of_b->viscosity)};
}

}  // namespace aeroheat

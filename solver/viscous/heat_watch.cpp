#include "solver/viscous/heat_watch.hpp"

#include "solver/viscous/viscous_terms.hpp"

namespace aeroheat {

bool HeatWatch::drifts(int face) const {
  double path = 0;
  for (int sample = 1; sample < count(kept_); ++sample)
    path += std::abs(kept_[sample][face].heat_flux - kept_[sample - 1][face].heat_flux);
  return std::abs(kept_.back()[face].heat_flux - kept_.front()[face].heat_flux) > 0.7 * path;
}

HeatMotion HeatWatch::sample() {
  constexpr int fewest_kept = 3;
  constexpr double floor_share = 0.2;  // of the typical heat flux, below which changes count against that instead
  const ViscousTerms& terms = *solver_.viscous_terms();
  const std::vector<BoundaryFace>& faces = solver_.grid().walls;
  kept_.emplace_back(terms.walls().begin(), terms.walls().begin() + count(faces));
  if (count(kept_) > std::max(fewest_kept, ++samples_ / 4 + 1)) kept_.pop_front();

  std::vector<WallHeat>& last = kept_.back();
  double logarithms = 0;
  for (const WallHeat& face : last) logarithms += std::log(std::abs(face.heat_flux) + 1e-30);
  const double floor = floor_share * std::exp(communicator_.sum(logarithms) / communicator_.sum(count(faces)));
  HeatMotion motion{0, 0};
  double watched = 0;
  for (int face = 0; face < count(faces); ++face) {
    const auto flux = [face](const std::vector<WallHeat>& sample) { return sample[face].heat_flux; };
    const auto [least, most] = std::ranges::minmax_element(kept_, {}, flux);
    const bool is_known =
        count(kept_) >= fewest_kept && !std::ranges::binary_search(solver_.stuck_cells(), faces[face].cell);
    last[face].swing = is_known ? (flux(*most) - flux(*least)) / std::max(std::abs(flux(last)), floor) : 1;
    if (!terms.conditions()[face].must_settle) continue;
    ++watched;
    if (last[face].swing < tolerance_) continue;
    ++motion.moving;
    motion.drifting += drifts(face) ? 1 : 0;
  }
  watched = std::max(communicator_.sum(watched), 1.0);
  return {communicator_.sum(motion.moving) / watched, communicator_.sum(motion.drifting) / watched};
}

std::vector<WallHeat> HeatWatch::wall() const {
  std::vector<WallHeat> wall = kept_.back();
  for (int face = 0; face < count(wall); ++face) {
    if (wall[face].swing < tolerance_) continue;
    if (drifts(face)) {
      wall[face].swing *= 4;  // It may go on for as long again as the whole march.
      continue;
    }
    wall[face].heat_flux = 0;
    for (const std::vector<WallHeat>& sample : kept_) wall[face].heat_flux += sample[face].heat_flux / count(kept_);
  }
  return wall;
}

}  // namespace aeroheat

#pragma once

#include <array>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flight/anchors/flight_flow.hpp"
#include "flight/flow/forces.hpp"
#include "flight/node_fields.hpp"

namespace aeroheat {

/// Where two layers meet. A zone that has no such place reports its back face.
struct Interface {
  int layer = 0;          ///< The outer of the two.
  bool is_inner = false;  ///< The far side of a contact resistance or a gap.

  std::string name() const {
    return "interface_" + std::to_string(layer) + (is_inner ? "_inner_temperature" : "_temperature");
  }
};

struct Snapshot {
  double time = 0;
  NodeFields nodes;
  std::vector<double> interface_temperatures;  ///< Node by node, in the order of `MarchResults::interfaces`.
};

struct Peak {
  double value = 0;
  double time = 0;
  Vec3 position;
};

inline constexpr Peak no_peak{-std::numeric_limits<double>::infinity()};

inline void raise(Peak& peak, const Peak& candidate) {
  if (candidate.value > peak.value) peak = candidate;
}

struct Peaks {
  Peak heat_flux, wall_temperature, back_temperature, heat_load;
};

struct HistoryRow {
  FlightState state;
  double max_heat_flux = 0;
  double max_wall_temperature = 0;
  double max_back_temperature = 0;
  Forces forces;
  std::vector<WallValues> probes;
  std::vector<double> interface_temperatures;  ///< Probe by probe, in the order of `MarchResults::interfaces`.
  std::vector<double> depth_temperatures;      ///< Probe by probe; not a number where there is no wall.
};

/// The temperatures through the wall under a probe. Each layer lists both of its faces.
struct WallProfile {
  std::string zone;
  std::vector<double> depths;
  std::vector<int> layers;                          ///< That each depth belongs to. Empty if the wall does not conduct.
  std::vector<std::vector<double>> temperatures;    ///< For each snapshot, at each depth.
  std::vector<std::vector<double>> receded_depths;  ///< For each snapshot, if the wall ablates.

  const std::vector<double>& depths_at(int snapshot) const {
    return receded_depths.empty() ? depths : receded_depths[snapshot];
  }
};

/// How much of the wall a doubt about the heating concerns, at its worst, and when.
struct DoubtRecord {
  double area_share = 0;
  double first_time = 0;
  double last_time = 0;
  Vec3 position;  ///< Of its most heated node when its area is largest.
};

/// The coldest and hottest that one layer of one zone gets.
struct LayerExtremes {
  Peak coldest, hottest;
  int zone = 0;  ///< In `MarchResults::zones`.
  int layer = 0;
  std::string material;
  std::optional<double> limit;  ///< The material's service temperature.
  Peak first_burnt = no_peak;   ///< Where it first burns through. The value is minus the time.
  double burnt_area = 0;

  /// [K]; negative if the limit is passed.
  std::optional<double> margin() const { return limit ? std::optional(*limit - hottest.value) : std::nullopt; }
};

/// The wall outside every zone comes first, as "default"; it may have no area.
struct ZoneResult {
  std::string name;
  double area = 0;
  double mass = 0;
};

/// What a node's wall is made of.
struct NodeWall {
  int zone = 0;
  double thickness = 0;
  double areal_mass = 0;  ///< [kg/m^2]
};

/// By how much conduction along the wall, had it been included, would have cooled a node.
struct LateralRelief {
  Peak cooling;
  double temperature = 0;  ///< Of that node, without it.
};

/// What ablation has done by the end.
struct AblationResult {
  Peak recession = no_peak, char_depth = no_peak, pyrolysis_depth = no_peak;
  Peak blunting = no_peak;  ///< The recession over the smaller radius of curvature.
  double gas_mass = 0;      ///< [kg]
  double solid_mass = 0;
  double mass_balance_error = 0;
  bool is_followed = false;  ///< By the flow.
};

struct SizedZone {
  int zone = 0;
  int layer = 0;
  double thickness = 0;  ///< The largest, if each node has its own.
  double limit = 0;
  Peak hottest;          ///< Of the face that is limited, with the heating factor and the soak.
  double recession = 0;  ///< The most that the sized layer loses, likewise.
};

struct SizingResult {
  std::vector<SizedZone> zones;
  std::vector<double> thicknesses;  ///< Of the sized layer at each solved node; 0 where none is sized.
  int passes = 0;
  int unsettled = 0;  ///< Thicknesses that the passes did not bring close to their limit.
};

struct StagnationResult {
  StagnationPoint point;
  double heat_flux = 0;
};

/// The arrays over nodes and times are on rank 0 only.
struct MarchResults {
  std::vector<HistoryRow> history;
  std::vector<Snapshot> snapshots;     ///< Some of the history's times, with its first and last.
  std::vector<NodeResult> last_nodes;  ///< Those of the last, in full precision.
  Peaks peaks;
  std::vector<DoubtRecord> doubts;  ///< In the order of `doubt_descriptions`.
  double doubtful_area_share = 0;
  std::vector<LayerExtremes> layers;
  std::vector<ZoneResult> zones;
  std::vector<NodeWall> node_walls;
  std::vector<Interface> interfaces;
  std::vector<WallProfile> profiles;  ///< For each probe.
  std::optional<LateralRelief> lateral_relief;
  std::optional<AblationResult> ablation;
  Forces forces;
  std::optional<StagnationResult> stagnation;
  double energy_balance_error = 0;
  double mass = 0;
  int wall_cells = 0;
  int time_steps = 0;
};

struct FlownEntry;

struct Results {
  MarchResults march;
  FlowStatistics flow;
  std::optional<KeptFlow> volume;
  std::vector<std::string> warnings;
  double coupling_seconds = 0;
  std::optional<SizingResult> sizing;
  std::shared_ptr<const FlownEntry> entry;  ///< The path, if the flight was integrated.
};

}  // namespace aeroheat

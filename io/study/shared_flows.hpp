#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "flight/progress.hpp"
#include "io/study/study.hpp"
#include "io/study/vehicle_cache.hpp"

namespace aeroheat {

/// The Euler solutions that a study's runs share. They are all chosen before any is solved, and each is solved from
/// cold, so that no run depends on which others came before it.
///
/// Runs that differ only in their walls have one flight, and flights round one mesh in one gas are a family. A flight
/// on a grid gets its own solutions, as a lone run would. Flights that are sampled are interpolated between those of
/// the family's outermost, as between a database's.
///
/// An entry's path is known only once it is flown. So the outermost of sampled entries are scouts: they are run one
/// after another, and what they solve is offered to the rest.
class SharedFlows {
 public:
  /// Collective. Solutions go into the case's database or, if it has none, into `folder`.
  SharedFlows(const Communicator& world, const Study& study, std::filesystem::path folder, VehicleCache& vehicles);

  int planned() const { return count(solutions_); }
  /// Solves one of those planned, unless it is stored. Returns whether it did. Collective over the team; a failure is
  /// kept for `share_failures`.
  bool solve(int index, const Communicator& team, VehicleCache& vehicles, Progress& progress);
  /// Collective.
  void share_failures(const Communicator& world);

  const std::vector<int>& scouts() const { return scouts_; }
  /// Offers a scout's family all that is stored for it. Collective.
  void hear_from(int scout, const Communicator& world, VehicleCache& vehicles);

  /// Points a run's case at the solutions. Throws RunError if one that it needs has failed.
  void serve(int run, Case& setup) const;
  /// Whether others wait for this run, since it may add solutions that they would otherwise all repeat.
  bool is_pioneer(int run) const;
  /// The runs, with those of a family together.
  std::vector<int> runs_in_order() const;

 private:
  struct Flight {
    int first_run = -1;  ///< That is valid.
    int runs = 0;
    int family = -1;  ///< None if nothing is shared.
  };
  struct Solution {
    int flight = 0;  ///< The first to need it.
    FlightState condition;
  };
  struct Need {
    int flight = 0;
    int solution = 0;
  };
  struct Offer {
    int family = 0;
    int solution = -1;  ///< None for one that was stored already.
    FlightState condition;
  };

  void find_flights();
  void find_families();
  void plan_family(int family, VehicleCache& vehicles);
  void offer_stored(int family, const Case& setup, VehicleCache& vehicles);
  void use_database(int family, Case& setup) const;

  const Study& study_;
  std::filesystem::path folder_;
  std::vector<int> flight_of_run_;
  std::vector<Flight> flights_;
  std::vector<std::string> family_keys_;
  std::vector<int> family_runs_;  ///< A valid one of each; on rank 0.
  std::vector<Solution> solutions_;
  std::vector<Need> needs_;
  std::vector<Offer> offers_;
  std::vector<int> scouts_;
  std::map<int, std::string> failures_;  ///< By solution.
};

}  // namespace aeroheat

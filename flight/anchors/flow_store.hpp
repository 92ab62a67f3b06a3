#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "flight/anchors/earlier_solutions.hpp"
#include "flight/anchors/viscous_solution.hpp"
#include "flight/checkpoint.hpp"
#include "flight/flow/anchor_solver.hpp"

namespace aeroheat {

/// Finished solutions, in the case's database or, if it has none that can be written, in the checkpoint. The
/// constructor is collective; rank 0 loads.
class FlowStore {
 public:
  /// Throws InputError if the database is some other file.
  FlowStore(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, Checkpoint& checkpoint);

  Checkpoint& checkpoint() const { return checkpoint_; }
  /// Of the solutions in the database when the run began.
  const std::vector<FlightState>& offered() const { return offered_; }

  /// Empty if there is none, or it is damaged.
  std::optional<SolvedAnchor> load(const FlightState& condition) const;
  /// Whole, on the rank that calls it.
  std::optional<VolumeFlow> load_volume(const FlightState& condition) const;
  /// With its volume, if it has one. Collective over the team that solved it. A failure costs only a warning.
  void save(const Communicator& team, const SolvedAnchor& anchor) const;

  /// Of the stored Navier-Stokes solutions within `reach` of a condition, the nearest that `suits`, with its whole
  /// volume if that is wanted and was stored.
  std::optional<ViscousSolution> load_viscous(const FlightState& condition, double reach, bool with_volume,
                                              const std::function<bool(const ViscousSolution&)>& suits) const;
  void save(const Communicator& team, const ViscousSolution& solution) const;

 private:
  /// A group of solutions in a file, and how they reach this wall if they were made on another.
  struct Shelf {
    std::filesystem::path file;
    std::string group;
    std::optional<WallTransfer> transfer;
  };

  void add_earlier_shelves(const std::filesystem::path& file, const ArchiveReader& archive);
  void explain_earlier_reading(const std::filesystem::path& file, const ArchiveReader& archive) const;
  void offer(const Shelf& shelf, const ArchiveReader& archive);
  /// Calls `read(shelf, archive, group)` for the first shelf on which the condition has `part`, and that gives a value.
  template <class Read>
  auto find(const FlightState& condition, const std::string& part, Read read) const;
  /// `add` fills the archive on rank 0, but for the volume.
  void save_in(const Communicator& team, const std::string& group, const VolumeFlow& volume,
               const std::function<void(ArchiveWriter&)>& add) const;
  void append(const ArchiveWriter& archive) const;
  FlightState condition_in(const ArchiveReader& archive, const std::string& group) const;

  const Case& setup_;
  const Vehicle& vehicle_;
  Checkpoint& checkpoint_;
  std::string group_, viscous_group_;
  std::vector<std::filesystem::path> files_;
  std::vector<Shelf> shelves_;  ///< On rank 0.
  std::vector<FlightState> offered_;
};

}  // namespace aeroheat

#pragma once

#include "flight/checkpoint.hpp"
#include "solver/split_mesh.hpp"

namespace aeroheat {

/// The checkpoint's file of one unfinished solution. A failure to read or write it costs only a warning. Calls are
/// collective, but for `is_due`.
class UnfinishedFlow {
 public:
  UnfinishedFlow(const SplitMesh& mesh, Checkpoint& checkpoint, const std::string& key)
      : mesh_(mesh), checkpoint_(checkpoint), path_(checkpoint.path_of("partial_" + key + ".h5")) {}

  /// The states of this rank's part.
  std::optional<std::vector<Primitive>> load() const;
  /// Whether the solver should pause, and have its states saved.
  bool is_due() const;
  /// Then throws Stopped if a signal has come.
  void save(const std::vector<Primitive>& states);
  void remove() const;

 private:
  void or_warn(const std::function<void()>& work) const;

  const SplitMesh& mesh_;
  Checkpoint& checkpoint_;
  std::filesystem::path path_;
  Stopwatch since_pause_;
};

}  // namespace aeroheat

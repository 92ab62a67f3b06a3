#pragma once

#include <optional>

#include "core/digest.hpp"
#include "flight/flow/field_sampling.hpp"
#include "mesh/parallel/spread_mesh.hpp"

namespace aeroheat {

class Checkpoint;

/// A solution as it is stored and written out: this rank's runs of the mesh and of the states of its cells.
struct VolumeFlow {
  SpreadMesh mesh;  ///< Of no cells if the vehicle has its own.
  std::vector<Primitive> states;
};

/// A mesh that is ready to be solved on and read from, any number of times. No rank holds it whole. Calls are
/// collective.
class FlowDomain {
 public:
  /// `whole` is read on rank 0.
  FlowDomain(const Communicator& communicator, const Mesh& whole);
  /// Of an imported mesh.
  FlowDomain(const Communicator& communicator, const SpreadMesh& mesh);
  FlowDomain(const FlowDomain&) = delete;
  FlowDomain& operator=(const FlowDomain&) = delete;

  const SplitMesh& mesh() const { return mesh_; }
  const FieldSampler& sampler() const { return sampler_; }
  /// Is the same for meshes that differ only in the places of their nodes.
  const std::string& connectivity() const { return connectivity_; }

  /// As `solve_flow`, but it goes on from where the checkpoint has the same solution, leaves it there from time to
  /// time, and stops at a signal. `checkpoint` may be null.
  FlowField solve(const Air& air, const FreeStream& stream, std::vector<Primitive> first_guess, SteadyControl control,
                  Checkpoint* checkpoint);

 private:
  MeshPart take_part();

  Digest digest_;  ///< On rank 0.
  std::string connectivity_;
  SplitMesh mesh_;
  std::optional<MeshPart> measured_;  ///< For the sampler, and then handed to the first solution.
  FieldSampler sampler_;
};

/// A solution on a mesh that was made for it.
struct FittedFlow {
  std::unique_ptr<FlowDomain> domain;
  SpreadMesh mesh;
  FlowField field;

  /// For each cell of the mesh, on rank 0. Collective.
  std::vector<Primitive> gathered_states() const {
    return domain->mesh().all().gather_to_root(domain->mesh().to_run(field.cells));
  }
};

/// What a fitter hands over for a solution. The arrays are on rank 0.
struct FittingRound {
  Mesh mesh;
  std::vector<Primitive> first_guess;
  bool is_cold = false;
  bool is_rough = false;  ///< A rough answer will do.
};

using SolveRound = std::function<FittedFlow(FittingRound)>;

}  // namespace aeroheat

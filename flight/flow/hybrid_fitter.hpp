#pragma once

#include "flight/flow/flow_domain.hpp"
#include "mesh/generators/hybrid_mesh.hpp"
#include "mesh/generators/prism_columns.hpp"

namespace aeroheat {

/// Solves the flow round a closed body on a hybrid mesh that is fitted to it. Rough solutions on a coarse mesh find the
/// shocks. Then the prisms reach just past them where they lie close, as ahead of noses and leading edges, so that they
/// follow a layer; and the outer boundary hugs the disturbed flow. Collective.
class HybridFitter {
 public:
  /// Finds the shocks.
  HybridFitter(const Communicator& communicator, const BodyWalls& walls, const Air& air, const FreeStream& stream,
               SolveRound solve);

  /// On rank 0.
  Mesh fitted_mesh() const { return lay_out(walls_.wall); }
  /// That mesh, with a first guess.
  FittingRound fitted_round() { return round_on(walls_.wall, false); }
  /// Throws RunError if the mesh cannot be made to hold the bow shock.
  FittedFlow solve();
  /// A rough solution on the coarse wall.
  FittedFlow scout();

 private:
  /// What a solution showed.
  struct Survey {
    const TriangulatedWall* wall = nullptr;
    std::vector<double> shock_distances;  ///< For each face of that wall.
    std::vector<Ball> disturbed;
    std::vector<Vec3> centres;  ///< Of its cells, like `states`, until the next mesh has taken them over.
    std::vector<Primitive> states;
  };

  std::vector<double> column_heights(const TriangulatedWall& wall, const PrismColumns& columns) const;
  Mesh lay_out(const TriangulatedWall& wall) const;
  FittingRound round_on(const TriangulatedWall& wall, bool is_rough);
  bool holds_bow_shock(const FittedFlow& flow) const;
  /// For the next mesh.
  void learn_from(const FittedFlow& flow, const TriangulatedWall& wall, bool held_bow_shock);

  Communicator communicator_;
  const BodyWalls& walls_;
  const Air& air_;
  FreeStream stream_;
  SolveRound solve_;
  bool has_held_shock_ = false;  ///< In the last rough solution.
  double margin_ = 1;            ///< Grows each time that the shock touches the outer boundary.
  Survey survey_;                ///< On rank 0.
};

/// Of the `streams` of a flight, the one whose mesh serves `stream` too: its shock lies a little further out. The
/// choice does not depend on the order in which they are solved. Empty if `stream` shares a mesh with no other.
std::optional<FreeStream> stream_to_fit(std::vector<FreeStream> streams, const FreeStream& stream);

}  // namespace aeroheat

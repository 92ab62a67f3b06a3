#pragma once

#include <optional>

#include "flight/flow/flow_domain.hpp"
#include "mesh/generators/shock_envelope.hpp"
#include "mesh/layers/layer_spacing.hpp"

namespace aeroheat {

/// Solves the flow round a built-in shape on a mesh fitted to its bow shock. Cheap solutions on a coarse mesh find the
/// shock and give the first guess; a mesh that the shock touches, or whose outflow is subsonic, grows. Collective.
class ShockFitter {
 public:
  /// Finds the shock.
  ShockFitter(const Communicator& communicator, const RayMeshPlan& plan, const Air& air, const FreeStream& stream,
              SolveRound solve);

  /// On rank 0.
  Mesh fitted_mesh() const;
  /// Throws RunError if the mesh cannot be made to hold the shock.
  FittedFlow solve();

  /// A mesh with wall layers round the shock as it was last seen, and the last solution on it.
  struct Layered {
    LayeredMesh layered;
    Surface wall;
    std::vector<Primitive> states;
  };
  /// On rank 0. `scale` multiplies the cells of the plan each way.
  Layered lay_out_layers(double scale, const Crowding& crowding);
  /// From a solution on that mesh, on rank 0. False if the mesh was too far off its shock.
  bool learn_from_layers(std::vector<Primitive> states, bool must_fit);

 private:
  /// A solution, with the place of its cells.
  struct Attempt {
    RayMesh ray_mesh;
    std::vector<double> shock;  ///< The distance along each ray at which the envelope now puts it.
    std::vector<double> heights;
    std::vector<Primitive> states;
    Jagged<double> crowded;  ///< With wall layers, the distance of each node of each ray.

    bool has_wall_layers() const { return crowded.size() > 0; }
    int layers() const { return has_wall_layers() ? count(crowded[0]) - 1 : ray_mesh.plan().layers; }
    double distance_on(int ray, double layer) const;
    /// From the wall, over the middle of a panel; `layer` may be fractional.
    double distance(int panel, double layer) const;
    /// That of each cell's middle.
    std::vector<double> cell_distances() const;
    const Primitive& state(int panel, int layer) const { return states[panel * layers() + layer]; }
  };
  struct Verdict {
    bool holds_flow = true;
    bool is_detached = false;  ///< No conical mesh can hold the shock.
    double misfit = 0;         ///< The largest relative move of the shock envelope.
  };

  Attempt lay_out(RayMeshPlan plan) const;
  static std::vector<Primitive> carry_over(const Attempt& from, const Attempt& to);
  /// The distance to the shock over a panel; empty if it is on the outer boundary. `expected` serves if there is none.
  std::optional<double> find_shock(const Attempt& attempt, int panel, double expected) const;
  /// Whether the outer boundary leaves the tip nearly square to the axis.
  static bool opens_wide(const Attempt& attempt);
  bool has_subsonic_outflow(const Attempt& attempt) const;
  Verdict learn_from(Attempt& attempt);
  std::pair<Verdict, FittedFlow> try_plan(const RayMeshPlan& plan, bool is_rough);

  Communicator communicator_;
  RayMeshPlan plan_;
  Air air_;
  FreeStream stream_;
  SolveRound solve_;
  ShockEnvelope envelope_;
  double sting_end_;
  bool is_cold_ = true;
  std::optional<Attempt> last_;  ///< On rank 0.
};

}  // namespace aeroheat

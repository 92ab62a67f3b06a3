#include "flight/correction/layered_meshes.hpp"

#include "mesh/layers/wall_layers.hpp"

namespace aeroheat {
namespace {

ShockFitter::Layered with_layers(const Mesh& mesh, const std::vector<Primitive>& states, Surface wall,
                                 const Crowding& crowding) {
  SplitLayers split = add_wall_layers(mesh, crowding);
  ShockFitter::Layered result{std::move(split.layered), std::move(wall)};
  result.states.reserve(split.parents.size());
  for (const int parent : split.parents) result.states.push_back(states[parent]);
  return result;
}

}  // namespace

LayeredMeshes::LayeredMeshes(AnchorSolver& euler, const Case& setup, const Vehicle& vehicle, const Mesh& imported,
                             const FlightState& condition)
    : team_(euler.teams().mine()), vehicle_(vehicle), imported_(imported) {
  const FreeStream& stream = condition.stream;
  if (vehicle.plan) rays_.emplace(team_, *vehicle.plan, setup.air, stream, euler.rounds_in(stream));
  if (const auto& walls = euler.walls()) hybrid_.emplace(team_, *walls, setup.air, stream, euler.rounds_in(stream));
  if (vehicle.has_own_mesh()) imported_states_ = team_.gather_to_root(euler.solve(condition, true).volume.states);
}

ShockFitter::Layered LayeredMeshes::lay_out(double scale, const Crowding& crowding) {
  ShockFitter::Layered result;
  if (hybrid_) {
    FittedFlow flow = scale < 1 ? hybrid_->scout() : hybrid_->solve();
    const std::vector<Primitive> states = flow.gathered_states();
    const Mesh mesh = reassemble(team_, flow.mesh);
    flow = {};
    team_.on_root([&] {
      result =
          with_layers(mesh, states, scale < 1 ? make_surface(mesh, find_mirrors(mesh)) : vehicle_.surface, crowding);
    });
  } else {
    team_.on_root([&] {
      result = rays_ ? rays_->lay_out_layers(scale, crowding)
                     : with_layers(imported_, imported_states_, vehicle_.surface, crowding);
    });
  }
  return result;
}

bool LayeredMeshes::learn(const std::vector<Primitive>& states, bool must_fit) {
  if (!rays_) return true;
  std::vector<Primitive> whole = team_.gather_to_root(states);
  bool fits = false;
  team_.on_root([&] { fits = rays_->learn_from_layers(std::move(whole), must_fit); });
  has_learnt_ = true;
  return team_.any(fits);
}

}  // namespace aeroheat

#include "flight/correction/viscous_solver.hpp"

#include <fmt/format.h>

#include "flight/correction/layered_meshes.hpp"
#include "flight/correction/viscous_quality.hpp"
#include "flight/correction/viscous_wall.hpp"
#include "flight/flow/unfinished_flow.hpp"
#include "mesh/triangles/triangle_links.hpp"
#include "solver/viscous/viscous_field.hpp"

namespace aeroheat {
namespace {

constexpr double level_ratio = 1.6;
constexpr int most_refits = 8;
// At the medium resolution. The first is of the distance in which the wall's own slope would reach the recovery
// enthalpy, which in a turbulent layer is 20 to 30 wall units.
constexpr double first_height_share = 0.04;
constexpr double layer_growth = 0.22;

/// The levels of one solution.
class ViscousLevels {
 public:
  ViscousLevels(const Communicator& team, const Case& setup, const Vehicle& vehicle, const ViscousTask& task,
                Progress& progress, Checkpoint* checkpoint)
      : team_(team),
        setup_(setup),
        vehicle_(vehicle),
        task_(task),
        progress_(progress),
        checkpoint_(checkpoint),
        finder_(vehicle.surface),
        neighbours_(node_neighbours(vehicle.stencil)),
        conditions_(task.conditions) {
    for (const ExpectedNode& node : task.expected) highest_films_.push_back(node.film_coefficient);
  }

  /// Of the last level.
  int wall_faces() const { return wall_faces_; }

  /// Solves on a level until its mesh fits the shock.
  void solve(LayeredMeshes& meshes, double scale, ViscousSolution& solution, bool with_volume) {
    for (int fit = 1; !solve_once(meshes, scale, solution, with_volume); ++fit) {
      if (fit < most_refits) continue;
      if (scale < 1) break;
      throw RunError("the mesh could not be grown to hold the bow shock of the viscous flow");
    }
  }

 private:
  Crowding crowding(double scale) const {
    constexpr double most_step = 0.25;  // of the logarithm, between nodes
    const double fineness = std::min(scale, std::sqrt(scale)) * refinement_of(setup_.vehicle.resolution);
    std::vector<double> heights(highest_films_.size());
    for (int node = 0; node < count(heights); ++node) {
      heights[node] = std::log(first_height_share / fineness * task_.expected[node].wall_diffusion /
                               std::max(highest_films_[node], 1e-12));
    }
    for (int turn = 0; turn < 2; ++turn) {
      limit_rise(neighbours_, heights, [](int, int) { return most_step; });
      diffuse(neighbours_, heights, 3);
    }
    return {[this, heights = std::move(heights)](const Vec3& place, const Vec3& outward) {
              return std::exp(
                  nearest_on_side(finder_, place, outward).interpolate([&](int node) { return heights[node]; }));
            },
            layer_growth / fineness};
  }

  WallCondition wall_at(const Vec3& place, const Vec3& outward) const {
    const SurfacePoint point = nearest_on_side(finder_, place, outward);
    WallCondition condition = conditions_[heaviest(point.weights)];
    for (const auto value :
         {&WallCondition::temperature, &WallCondition::intermittency, &WallCondition::film_coefficient})
      condition.*value = point.interpolate([&](int node) { return conditions_[node].*value; });
    return condition;
  }

  ViscousField march(const SplitMesh& mesh, std::vector<Primitive> states, ViscousControl control,
                     const std::string& key) const {
    const ViscousSetup setup{std::bind_front(&ViscousLevels::wall_at, this),
                             std::ranges::max(conditions_, {}, &WallCondition::intermittency).intermittency > 0};
    const auto solve = [&](std::vector<Primitive> guess) {
      return solve_viscous_flow(mesh, setup_.air, task_.condition.stream, setup, std::move(guess), control);
    };
    if (checkpoint_ == nullptr || !checkpoint_->is_kept()) return solve(std::move(states));
    UnfinishedFlow unfinished(mesh, *checkpoint_, key);
    if (auto stored = unfinished.load()) {
      states = std::move(*stored);
      control.has_boundary_layers = true;
    }
    control.should_pause = [&] { return unfinished.is_due(); };
    for (SolverWork work;; control.has_boundary_layers = true) {
      ViscousField field = solve(std::move(states));
      field.work = work += field.work;
      if (field.convergence.has_ended) {
        unfinished.remove();
        return field;
      }
      control.steps_before = field.convergence.iterations;
      unfinished.save(states = std::move(field.cells));
    }
  }

  /// The next level is spaced for the heat flux that this one has found, and starts from it.
  void take_films(const std::vector<ViscousNode>& nodes) {
    for (int node = 0; node < count(nodes); ++node) {
      const ExpectedNode& expected = task_.expected[node];
      const double film = expected.film_coefficient * std::clamp(nodes[node].heat_flux / expected.heat_flux, 0.3, 10.0);
      if (!std::isfinite(film)) continue;
      conditions_[node].film_coefficient = film;
      conditions_[node].temperature = nodes[node].temperature;
      highest_films_[node] = std::max(film, expected.film_coefficient);
    }
  }

  bool solve_once(LayeredMeshes& meshes, double scale, ViscousSolution& solution, bool with_volume) {
    ShockFitter::Layered start = meshes.lay_out(scale, crowding(scale));
    const FreeStream& stream = task_.condition.stream;
    std::string key = Digest().add(start.layered.mesh.nodes, stream.velocity(), stream.gas.pressure).text();
    team_.broadcast(key);
    const SplitMesh mesh(team_, start.layered.mesh, start.layered.lines);
    solution.volume.mesh = deal_out(team_, flatten(with_volume ? std::move(start.layered.mesh) : Mesh()));
    start.layered = {};
    const auto show = [&](const HeatConvergence& state) {
      progress_.status(fmt::format("  {} cells: iteration {}, heat flux moves on {:.0f}% of the wall", mesh.cells(),
                                   state.iterations, 100 * state.moving_share));
    };
    const ViscousControl control{meshes.guesses_boundary_layers(), scale < 1 ? 0.015 : 0.005,
                                 setup_.flow.max_iterations, show};
    ViscousField field = march(mesh, mesh.to_part(deal_out(team_, std::move(start.states))), control, key);
    solution.work += field.work;
    solution.quality = {.cells = 1.0 * mesh.cells(), .iterations = 1.0 * field.convergence.iterations};
    const std::vector<WallHeat> faces = mesh.whole_wall(field.wall);
    wall_faces_ = count(faces);
    team_.on_root([&] { solution.nodes = read_viscous_wall(start.wall, faces, vehicle_.surface, conditions_); });
    team_.broadcast(solution.nodes);
    take_films(solution.nodes);
    std::vector<Primitive> states = mesh.to_run(std::exchange(field.cells, {}));
    const bool fits = meshes.learn(states, scale < 1);
    if (with_volume) solution.volume.states = std::move(states);
    return fits;
  }

  Communicator team_;
  const Case& setup_;
  const Vehicle& vehicle_;
  const ViscousTask& task_;
  Progress& progress_;
  Checkpoint* checkpoint_;
  WallFinder finder_;
  Jagged<int> neighbours_;
  std::vector<WallCondition> conditions_;
  std::vector<double> highest_films_;
  int wall_faces_ = 0;
};

}  // namespace

ViscousSolver::ViscousSolver(const Teams& teams, const Case& setup, const Vehicle& vehicle, Progress& progress,
                             Checkpoint* checkpoint)
    : euler_(teams, setup, vehicle, progress, checkpoint),
      setup_(setup),
      vehicle_(vehicle),
      progress_(progress),
      checkpoint_(checkpoint) {
  if (vehicle.has_own_mesh()) imported_ = teams.for_leaders(vehicle.imported);
}

ViscousSolution ViscousSolver::solve(const ViscousTask& task, bool with_volume) {
  constexpr double enough_mean_change = 0.02;
  constexpr double enough_peak_change = 0.05;
  LayeredMeshes meshes(euler_, setup_, vehicle_, imported_, task.condition);
  ViscousLevels levels(euler_.teams().mine(), setup_, vehicle_, task, progress_, checkpoint_);
  ViscousSolution solution{task.condition};
  levels.solve(meshes, 1 / level_ratio, solution, false);
  // A further level has two and a half times the cells in 2D, and three in 3D.
  const int finer_levels = !vehicle_.plan                                  ? 0
                           : !vehicle_.plan->is_3d()                       ? 3
                           : setup_.vehicle.resolution == Resolution::fine ? 0
                                                                           : 1;
  for (int level = 0;; ++level) {
    const std::vector<ViscousNode> coarser = std::move(solution.nodes);
    const int coarser_faces = levels.wall_faces();
    levels.solve(meshes, std::pow(level_ratio, level), solution, with_volume);
    const double ratio =
        std::pow(1.0 * levels.wall_faces() / coarser_faces, 1.0 / (dimension(vehicle_.surface.space) - 1));
    judge_solution(vehicle_, task.expected, coarser, ratio, solution);
    const ViscousQuality& quality = solution.quality;
    const bool is_enough = quality.mesh_error < enough_mean_change && quality.peak_mesh_error < enough_peak_change;
    const bool was_too_wide = level == 0 && quality.unresolved_share > 0.02 && !vehicle_.walls;
    if (!was_too_wide && (is_enough || level >= finer_levels)) return solution;
  }
}

}  // namespace aeroheat

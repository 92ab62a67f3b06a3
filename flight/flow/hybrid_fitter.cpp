#include "flight/flow/hybrid_fitter.hpp"

#include "core/errors.hpp"

namespace aeroheat {
namespace {

constexpr int most_hybrid_rounds = 6;
constexpr int most_meshing_attempts = 4;
constexpr double layers_past_shock = 3;
constexpr double disturbed_pressure_share = 0.08;

// Heights of columns, over the spacing of the wall.
constexpr double first_height = 3;
constexpr double least_height = 0.5;
constexpr double most_flank_height = 7;
constexpr double most_nose_height = 25;

/// Moves values on the faces of one wall to the nodes of another, or of the same.
std::vector<double> resampled(const TriangleMesh& from, const std::vector<double>& values, const TriangleMesh& to,
                              const PrismColumns& columns) {
  const BoxTree tree = tree_of_triangles(from.nodes, from.triangles);
  std::vector<double> result(to.nodes.size(), 0);
  for (int face = 0; face < count(to.triangles); ++face) {
    const Triangle corners = corners_of(to.nodes, to.triangles[face]);
    const Vec3 centre = centre_of(corners);
    const int source = tree.cheapest(centre, [&](int other) {
      const Triangle there = corners_of(from.nodes, from.triangles[other]);
      const double distance = norm(position_in(there, nearest_shares(there, centre)) - centre);
      return distance + (dot(area_of(there), area_of(corners)) < 0 ? norm(there[1] - there[0]) : 0);
    });
    for (const int node : to.triangles[face]) result[node] += values[source] / count(columns.links().node_sides[node]);
  }
  return result;
}

std::vector<Vec3> cell_middles(const Mesh& mesh) {
  std::vector<Vec3> middles(mesh.cells());
  std::ranges::transform(cell_geometry(mesh), middles.begin(), &CellGeometry::centre);
  return middles;
}

/// Round the flow that differs from the free stream.
std::vector<Ball> rim_of_disturbance(const Mesh& mesh, const std::vector<Primitive>& states, double ambient_pressure) {
  const auto is_disturbed = [&](int cell) {
    return std::abs(states[cell].pressure / ambient_pressure - 1) > disturbed_pressure_share;
  };
  std::vector<Ball> rim;
  for (int face = 0; face < count(mesh.faces); ++face) {
    const auto& [left, right, patch] = mesh.faces[face];
    const bool is_rim = right >= 0 ? is_disturbed(left) != is_disturbed(right)
                                   : is_disturbed(left) && mesh.role(face) == Role::farfield;
    if (!is_rim) continue;
    const auto [area, centre] = face_geometry(mesh.nodes, mesh.face_nodes[face]);
    rim.push_back({centre, 0.7 * std::sqrt(norm(area))});
  }
  return rim;
}

/// The shock's distance from a nose goes as the ratio of densities across it.
bool has_shock_just_within(const FreeStream& stream, const FreeStream& fitted) {
  const double standoff = stream.gas.density / stream.pitot.density / (fitted.gas.density / fitted.pitot.density);
  const double mach = stream.mach() / fitted.mach();
  return norm(stream.direction - fitted.direction) < radians(0.5) && standoff > 0.85 && standoff < 1.05 &&
         mach > 0.999 && mach < 1.35;
}

}  // namespace

std::optional<FreeStream> stream_to_fit(std::vector<FreeStream> streams, const FreeStream& stream) {
  std::ranges::sort(streams, {}, [](const FreeStream& one) {
    return std::tuple{one.mach(), -one.gas.pressure, one.gas.temperature, one.direction.y, one.direction.z};
  });
  std::vector<std::pair<FreeStream, int>> fitted;  // With the number that each serves.
  const auto serving = [&](const FreeStream& served) {
    return std::ranges::find_if(fitted, [&](const auto& one) { return has_shock_just_within(served, one.first); });
  };
  for (const FreeStream& next : streams) {
    if (const auto found = serving(next); found != fitted.end()) {
      ++found->second;
    } else {
      fitted.emplace_back(next, 1);
    }
  }
  const auto found = serving(stream);
  return found != fitted.end() && found->second > 1 ? std::optional(found->first) : std::nullopt;
}

HybridFitter::HybridFitter(const Communicator& communicator, const BodyWalls& walls, const Air& air,
                           const FreeStream& stream, SolveRound solve)
    : communicator_(communicator), walls_(walls), air_(air), stream_(stream), solve_(std::move(solve)) {
  for (int round = 0, fits = 0; round < most_hybrid_rounds && fits < 2; ++round) {
    scout();
    fits += has_held_shock_ ? 1 : 0;
  }
}

FittedFlow HybridFitter::scout() {
  FittedFlow flow = solve_(round_on(walls_.scouting, true));
  has_held_shock_ = holds_bow_shock(flow);
  learn_from(flow, walls_.scouting, has_held_shock_);
  return flow;
}

std::vector<double> HybridFitter::column_heights(const TriangulatedWall& wall, const PrismColumns& columns) const {
  const Jagged<int>& neighbours = columns.links().neighbours;
  const auto facing = [&](int node) { return -dot(columns.normals()[node], stream_.direction); };
  const auto log_height = [&](int node, double spacings) {  // Logarithms, since sizes span decades.
    return std::log(std::min(spacings * columns.spacings()[node], 0.6 * wall.width));
  };
  const bool has_survey = survey_.wall != nullptr;
  std::vector<double> heights(wall.mesh.nodes.size());
  for (int node = 0; node < count(heights); ++node)
    heights[node] =
        log_height(node, mix(first_height, most_flank_height, has_survey ? smoothstep(facing(node), -0.6, -0.1) : 0));
  diffuse(neighbours, heights, nearest_int(20 * square(wall.refinement)));

  std::vector<double> needed(heights.size(), 0);  // By the windward wall; negative, for `limit_rise`.
  if (has_survey) {
    std::vector<double> distances = survey_.shock_distances;
    for (double& distance : distances) distance = std::log(std::min(distance, wall.width));
    distances = resampled(survey_.wall->mesh, distances, wall.mesh, columns);
    const double widening = -std::log(height_share(1 - layers_past_shock / layers_on(wall)));
    for (int node = 0; node < count(heights); ++node) {
      const double highest = mix(heights[node], log_height(node, most_nose_height), smoothstep(facing(node), 0.1, 0.6));
      heights[node] = std::min(std::max(distances[node] + widening, log_height(node, least_height)), highest);
      if (facing(node) > 0.8) needed[node] = -std::exp(heights[node]);
    }
    // Low columns just behind a shoulder would cut down those ahead of it, and bend the shock.
    limit_rise(neighbours, needed, [&](int a, int b) { return 0.4 * norm(wall.mesh.nodes[a] - wall.mesh.nodes[b]); });
    for (int node = 0; node < count(heights); ++node) {
      if (facing(node) <= 0.8 && -needed[node] > std::exp(heights[node])) heights[node] = std::log(-needed[node]);
    }
    diffuse(neighbours, heights, nearest_int(3 * square(wall.refinement / survey_.wall->refinement)));
  }
  for (double& height : heights) height = std::exp(height);
  return heights;
}

Mesh HybridFitter::lay_out(const TriangulatedWall& wall) const {
  const PrismColumns prisms(wall);
  const double mach_angle = std::asin(1 / stream_.mach());
  Enclosure enclosure{survey_.disturbed, stream_.direction, mach_angle, -1e300, wall.mirror_y};
  for (Ball& ball : enclosure.balls) ball.radius *= margin_;
  for (const Vec3& node : wall.mesh.nodes) {
    enclosure.end = std::max(enclosure.end, dot(node, stream_.direction) + 0.5 * wall.width);
    // Before any solution, room for the shock of a body that is blunt across its whole width.
    if (survey_.wall == nullptr) enclosure.balls.push_back({node, wall.width * (0.25 + 2 / square(stream_.mach()))});
  }
  if (survey_.wall == nullptr) enclosure.opening = mix(mach_angle, 0.5 * pi, 0.1);
  // Gmsh gives up on tops that nearly touch, by a rule of its own. Lower ones lie otherwise.
  std::vector<double> heights = column_heights(wall, prisms);
  for (int attempt = 1;; ++attempt) {
    const std::vector<Vec3> columns = prisms.grow(heights);
    try {
      return make_hybrid_mesh(wall, columns, layers_on(wall), enclosure);
    } catch (const RunError&) {
      if (attempt == most_meshing_attempts) throw;
    }
    for (double& height : heights) height *= 0.85;
  }
}

bool HybridFitter::holds_bow_shock(const FittedFlow& flow) const {
  return !flow.domain->sampler().shock_on_inflow({flow.field, air_, stream_});
}

void HybridFitter::learn_from(const FittedFlow& flow, const TriangulatedWall& wall, bool held_bow_shock) {
  if (!held_bow_shock) margin_ *= 1.6;
  survey_ = {.wall = &wall,
             .shock_distances = flow.domain->sampler().shock_distances({flow.field, air_, stream_}),
             .states = flow.gathered_states()};
  const Mesh mesh = reassemble(communicator_, flow.mesh);
  communicator_.on_root([&] {
    survey_.disturbed = rim_of_disturbance(mesh, survey_.states, stream_.gas.pressure);
    survey_.centres = cell_middles(mesh);
  });
}

FittingRound HybridFitter::round_on(const TriangulatedWall& wall, bool is_rough) {
  FittingRound round{.is_cold = survey_.wall == nullptr, .is_rough = is_rough};
  communicator_.on_root([&] {
    round.mesh = lay_out(wall);
    if (round.is_cold) return;
    const PointFinder finder(std::move(survey_.centres));
    const std::vector<Primitive> states = std::move(survey_.states);
    for (const Vec3& middle : cell_middles(round.mesh)) round.first_guess.push_back(states[finder.nearest(middle)]);
  });
  return round;
}

FittedFlow HybridFitter::solve() {
  for (int round = 0; round < most_hybrid_rounds; ++round) {
    FittedFlow flow = solve_(fitted_round());
    if (holds_bow_shock(flow)) return flow;
    learn_from(flow, walls_.wall, false);
  }
  throw RunError(
      "the mesh could not be grown to hold the bow shock; supply a mesh of your own, or take a first look with "
      "'flow.model: newtonian'");
}

}  // namespace aeroheat

#include "flight/anchors/flow_store.hpp"
#include "flight/anchors/heating_correction.hpp"

#include <fmt/format.h>

namespace aeroheat {
namespace {

constexpr ArchiveFormat database_format{"aeroheat flow database", 1};

static_assert(sizeof(NodeFlow) == 5 * sizeof(double) && sizeof(EntropyProfile) == 11 * sizeof(float) &&
                  sizeof(Primitive) == 5 * sizeof(double) && sizeof(Face) == 3 * sizeof(int),
              "these are stored as rows of numbers, so a change needs a new flow_numerics_version");
static_assert(sizeof(ViscousNode) == 8 * sizeof(double) && sizeof(ViscousQuality) == 7 * sizeof(double),
              "likewise, with viscous_numerics_version");

std::vector<double> condition_numbers(const FlightState& condition) {
  const FreeStream& stream = condition.stream;
  return {stream.mach(), stream.gas.pressure, stream.gas.temperature, degrees(condition.angle_of_attack),
          degrees(condition.sideslip)};
}

std::string name_of_condition(const FlightState& condition) {
  const std::vector<double> numbers = condition_numbers(condition);
  const auto angle = [](double value) { return std::round(value * 1e6) / 1e6 + 0.0; };
  return fmt::format("mach={:.7g} p={:.7g} T={:.7g} alpha={} beta={}", numbers[0], numbers[1], numbers[2],
                     angle(numbers[3]), angle(numbers[4]));
}

template <class Enum>
std::vector<Enum> decoded(const std::vector<int>& codes) {
  std::vector<Enum> values(codes.size());
  std::ranges::transform(codes, values.begin(), [](int code) { return static_cast<Enum>(code); });
  return values;
}

/// An array of enumerators, read as their numbers.
template <class Enum>
struct ServedCodes {
  Served<Enum> values;

  int size() const { return values.size(); }
  std::vector<int> read(Slice items) const {
    std::vector<int> codes(items.size);
    std::ranges::transform(values.read(items), codes.begin(), [](Enum value) { return static_cast<int>(value); });
    return codes;
  }
};

void add_volume(const std::string& group, const ServedMesh& mesh, const Served<Primitive>& states,
                ArchiveWriter& archive) {
  archive.add_in_pieces<double>(group + "states", states);
  archive.add_in_pieces<int>(group + "layout", mesh.layout);
  archive.add_in_pieces<double>(group + "nodes", mesh.nodes);
  archive.add_in_pieces<int>(group + "cell_shapes", ServedCodes<CellShape>{mesh.cell_shapes});
  archive.add_in_pieces<int>(group + "cell_nodes0", mesh.cell_starts);
  archive.add_in_pieces<int>(group + "cell_nodes1", mesh.cell_nodes);
  archive.add_in_pieces<int>(group + "faces", mesh.faces);
  archive.add_in_pieces<int>(group + "face_nodes0", mesh.face_starts);
  archive.add_in_pieces<int>(group + "face_nodes1", mesh.face_nodes);
  archive.add_in_pieces<int>(group + "patch_roles", ServedCodes<Role>{mesh.patch_roles});
  archive.add_in_pieces<char>(group + "patch_names", mesh.patch_names);
}

VolumeFlow read_volume(const ArchiveReader& archive, const std::string& group) {
  const auto integers = [&](const char* name) { return archive.read<int>(group + name); };
  return {{.layout = integers("layout"),
           .nodes = archive.read<Vec3, double>(group + "nodes"),
           .cell_shapes = decoded<CellShape>(integers("cell_shapes")),
           .cell_starts = integers("cell_nodes0"),
           .cell_nodes = integers("cell_nodes1"),
           .faces = archive.read<Face, int>(group + "faces"),
           .face_starts = integers("face_nodes0"),
           .face_nodes = integers("face_nodes1"),
           .patch_roles = decoded<Role>(integers("patch_roles")),
           .patch_names = archive.read<char>(group + "patch_names")},
          archive.read<Primitive, double>(group + "states")};
}

void add_anchor(const std::string& group, const SolvedAnchor& anchor, ArchiveWriter& archive) {
  const AnchorReport& report = anchor.report;
  std::vector<double> history;
  std::vector<Convergence> states = report.trace;
  states.push_back(report.convergence);
  for (const Convergence& state : states)
    history.insert(history.end(), {1.0 * state.iterations, state.unsteadiness.rms, state.wall_change});
  std::vector<double> stagnation;
  if (const auto& point = anchor.flow.stagnation) {
    stagnation = {point->position.x, point->position.y, point->position.z, point->pressure, point->velocity_gradient};
    if (point->standoff) stagnation.push_back(*point->standoff);
  }
  archive.add(group + "condition", condition_numbers(report.condition));
  archive.add(group + "solver",
              std::vector{report.cells, report.convergence.is_damped ? 1 : 0, report.lacks_stagnation_point ? 1 : 0,
                          report.convergence.is_implicit ? 1 : 0, stored_flow_revision});
  archive.add(group + "convergence", history);
  archive.add(group + "stagnation", stagnation);
  archive.add_as<double>(group + "nodes", anchor.flow.nodes);
  archive.add_as<float>(group + "entropy_profiles", anchor.flow.profiles);
  if (!anchor.flow.doubts.empty()) archive.add_as<int>(group + "doubts", anchor.flow.doubts);
}

int revision_of(const ArchiveReader& archive, const std::string& group) {
  const std::vector<int> solver = archive.read<int>(group + "solver");
  return solver.size() < 5 ? 1 : solver[4];
}

SolvedAnchor read_anchor(const ArchiveReader& archive, const std::string& group, int nodes) {
  SolvedAnchor anchor;
  AnchorReport& report = anchor.report;
  SurfaceFlow& flow = anchor.flow;
  flow.nodes = archive.read<NodeFlow, double>(group + "nodes");
  flow.profiles = archive.read<EntropyProfile, float>(group + "entropy_profiles");
  if (archive.has(group + "doubts")) flow.doubts = archive.read<unsigned, int>(group + "doubts");
  const std::vector<double> point = archive.read<double>(group + "stagnation");
  if (point.size() >= 5)
    flow.stagnation = {
        {point[0], point[1], point[2]}, point[3], point[4], point.size() > 5 ? std::optional(point[5]) : std::nullopt};
  for (const auto& [iterations, residual, change] : archive.read<std::array<double, 3>, double>(group + "convergence"))
    report.trace.push_back({.iterations = nearest_int(iterations), .unsteadiness = {residual}, .wall_change = change});
  const std::vector<int> solver = archive.read<int>(group + "solver");
  if (count(flow.nodes) != nodes || (!flow.profiles.empty() && count(flow.profiles) != nodes) ||
      (!flow.doubts.empty() && count(flow.doubts) != nodes) || report.trace.empty() || solver.size() < 4)
    throw RunError("a stored solution is not whole");
  report.convergence = report.trace.back();
  report.trace.pop_back();
  report.cells = solver[0];
  report.convergence.converged = true;
  report.convergence.is_damped = solver[1] != 0;
  report.lacks_stagnation_point = solver[2] != 0;
  report.convergence.is_implicit = solver[3] != 0;
  return anchor;
}

}  // namespace

FlowStore::FlowStore(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                     Checkpoint& checkpoint)
    : setup_(setup), vehicle_(vehicle), checkpoint_(checkpoint) {
  if (setup.flow.model != FlowModel::euler) return;
  const std::filesystem::path& database = setup.flow.database;
  if (!database.empty()) files_.push_back(database);
  if (checkpoint.is_kept()) files_.push_back(checkpoint.path_of("flow.h5"));
  if (files_.empty()) return;
  communicator.on_root([&] {
    group_ = "solutions/" + vehicle.flow_key;
    viscous_group_ = "viscous/" + Digest().add(vehicle.flow_key, viscous_numerics_version, setup.air.prandtl()).text();
    for (const std::filesystem::path& file : files_) {
      const int first = count(shelves_);
      shelves_.push_back({file, group_});
      if (!archive_exists(file)) continue;
      std::optional<ArchiveReader> archive;
      try {
        archive.emplace(file, database_format);
      } catch (const RunError& error) {
        if (file != database) continue;  // Loading warns of it.
        throw InputError(setup.flow.database_where,
                         fmt::format("{}; it is left as it is, so name another file", error.what()));
      }
      if (vehicle.walls) add_earlier_shelves(file, *archive);
      if (vehicle.has_own_mesh()) explain_earlier_reading(file, *archive);
      for (int shelf = first; shelf < count(shelves_) && file == database; ++shelf) offer(shelves_[shelf], *archive);
    }
  });
  communicator.broadcast(group_);
  communicator.broadcast(viscous_group_);
  communicator.broadcast(offered_);
  if (setup.flow.offered) offered_ = *setup.flow.offered;
}

void FlowStore::add_earlier_shelves(const std::filesystem::path& file, const ArchiveReader& archive) {
  for (const std::string& key : archive.names_in("solutions")) {
    const std::string group = "solutions/" + key;
    const std::vector<std::string> names = archive.names_in(group);
    const auto whole = std::ranges::find_if(
        names, [&](const std::string& name) { return archive.has(fmt::format("{}/{}/volume", group, name)); });
    if (group == group_ || whole == names.end()) continue;
    try {
      const std::string solution = fmt::format("{}/{}/", group, *whole);
      if (revision_of(archive, solution) > 1) continue;
      std::optional<Surface> wall = wall_under(read_volume(archive, solution + "volume/").mesh);
      if (!wall || flow_key_of(setup_, *wall, nullptr) != key) continue;
      if (WallTransfer transfer(std::move(*wall), vehicle_.surface); transfer.fits()) {
        shelves_.push_back({file, group, std::move(transfer)});
      } else if (transfer.distance() < 0.05 && archive.names_in(group_).empty()) {
        checkpoint_.warn(
            fmt::format("the solutions that an earlier release stored in '{}' are for a wall that differs from this "
                        "one, by up to {:.2g}% of its size or in what is "
                        "sealed, so the flow is solved again",
                        file.string(), 100 * transfer.distance()));
      }
    } catch (const std::exception&) {  // They may be another vehicle's, whose own run will speak of the damage.
    }
  }
}

void FlowStore::explain_earlier_reading(const std::filesystem::path& file, const ArchiveReader& archive) const {
  const bool is_flattened = vehicle_.flattening == Flattening::done || vehicle_.flattening == Flattening::turned;
  if (!(is_flattened || vehicle_.surface.copies() > 4) || !archive.names_in(group_).empty()) return;
  for (const std::string& key : archive.names_in("solutions")) {
    for (const std::string& name : archive.names_in("solutions/" + key)) {
      const std::string group = fmt::format("solutions/{}/{}/", key, name);
      if (!archive.has(group + "solver") || revision_of(archive, group) > 2) continue;
      return checkpoint_.warn(fmt::format(
          "any solution that an earlier release stored for this mesh in '{}' is wrong, so it is solved again: {}",
          file.string(),
          is_flattened ? "it was solved in 3D, though it is one cell thick"
                       : "its sector was not mirrored all the way round"));
    }
  }
}

void FlowStore::offer(const Shelf& shelf, const ArchiveReader& archive) {
  for (const std::string& name : archive.names_in(shelf.group)) {
    try {
      const FlightState condition = condition_in(archive, fmt::format("{}/{}/", shelf.group, name));
      if (shelf.group == group_ || !archive.has(fmt::format("{}/{}", group_, name))) offered_.push_back(condition);
    } catch (const RunError& error) {
      checkpoint_.warn(fmt::format("{}; that solution is not used", error.what()));
    }
  }
}

FlightState FlowStore::condition_in(const ArchiveReader& archive, const std::string& group) const {
  const std::vector<double> numbers = archive.read<double>(group + "condition");
  if (numbers.size() < 5) throw RunError("a stored condition is not whole");
  const GasState gas = setup_.air.at_temperature(numbers[1], numbers[2]);
  FlightState state{.angle_of_attack = radians(numbers[3]), .sideslip = radians(numbers[4])};
  state.stream = state.section = make_free_stream(setup_.air, gas, numbers[0] * gas.sound_speed,
                                                  wind_direction(state.angle_of_attack, state.sideslip));
  return state;
}

template <class Read>
auto FlowStore::find(const FlightState& condition, const std::string& part, Read read) const {
  std::invoke_result_t<Read, const Shelf&, const ArchiveReader&, const std::string&> found;
  for (const Shelf& shelf : shelves_) {
    if (found || !archive_exists(shelf.file)) continue;
    try {
      const ArchiveReader archive(shelf.file, database_format);
      const std::string group = fmt::format("{}/{}/", shelf.group, name_of_condition(condition));
      if (archive.has(group + part)) found = read(shelf, archive, group);
    } catch (const RunError& error) {
      checkpoint_.warn(fmt::format("{}; that solution is not used", error.what()));
    }
  }
  return found;
}

std::optional<SolvedAnchor> FlowStore::load(const FlightState& condition) const {
  return find(
      condition, "condition",
      [&](const Shelf& shelf, const ArchiveReader& archive, const std::string& group) -> std::optional<SolvedAnchor> {
        SolvedAnchor anchor = read_anchor(
            archive, group, shelf.transfer ? shelf.transfer->source_nodes() : vehicle_.surface.solved_nodes);
        if (const auto fault =
                revision_of(archive, group) == 1 ? mended_fault_in(anchor.flow, condition.stream) : std::nullopt) {
          checkpoint_.warn(
              fmt::format("a solution that an earlier release stored in '{}' is wrong, so it is solved again: {}",
                          shelf.file.string(), *fault));
          return std::nullopt;
        }
        if (shelf.transfer) anchor.flow = (*shelf.transfer)(anchor.flow);
        anchor.report.condition = condition;
        return anchor;
      });
}

std::optional<VolumeFlow> FlowStore::load_volume(const FlightState& condition) const {
  return find(condition, "volume", [](const Shelf&, const ArchiveReader& archive, const std::string& group) {
    return std::optional(read_volume(archive, group + "volume/"));
  });
}

std::optional<ViscousSolution> FlowStore::load_viscous(const FlightState& condition, double reach, bool with_volume,
                                                       const std::function<bool(const ViscousSolution&)>& suits) const {
  std::optional<ViscousSolution> nearest;
  for (const std::filesystem::path& file : files_) {
    if (!archive_exists(file)) continue;
    try {
      const ArchiveReader archive(file, database_format);
      for (const std::string& name : archive.names_in(viscous_group_)) {
        const std::string group = fmt::format("{}/{}/", viscous_group_, name);
        ViscousSolution stored{condition_in(archive, group)};
        const double distance = viscous_distance(stored.condition, condition);
        if (distance > reach) continue;
        const auto qualities = archive.read<ViscousQuality, double>(group + "quality");
        stored.nodes = archive.read<ViscousNode, double>(group + "nodes");
        if (qualities.size() != 1 || count(stored.nodes) != vehicle_.surface.solved_nodes)
          throw RunError("a stored solution is not whole");
        stored.quality = qualities.front();
        if (!suits(stored)) continue;
        if (with_volume && archive.has(group + "volume")) stored.volume = read_volume(archive, group + "volume/");
        nearest = std::move(stored);
        reach = distance;
      }
    } catch (const RunError& error) {
      checkpoint_.warn(fmt::format("{}; that solution is not used", error.what()));
    }
  }
  return nearest;
}

void FlowStore::save_in(const Communicator& team, const std::string& group, const VolumeFlow& volume,
                        const std::function<void(ArchiveWriter&)>& add) const {
  if (files_.empty()) return;
  RunServer server(team);
  const ServedMesh mesh(server, volume.mesh);
  const Served<Primitive> states = server.offer(volume.states);
  server.on_root([&] {
    ArchiveWriter archive;
    add(archive);
    if (states.size() > 0) add_volume(group + "volume/", mesh, states, archive);
    append(archive);
  });
}

void FlowStore::save(const Communicator& team, const SolvedAnchor& anchor) const {
  const std::string group = fmt::format("{}/{}/", group_, name_of_condition(anchor.report.condition));
  save_in(team, group, anchor.volume, [&](ArchiveWriter& archive) { add_anchor(group, anchor, archive); });
}

void FlowStore::save(const Communicator& team, const ViscousSolution& solution) const {
  // One condition may have been solved on several walls.
  const std::string group = fmt::format("{}/{} wall={}/", viscous_group_, name_of_condition(solution.condition),
                                        Digest().add(solution.nodes).text());
  save_in(team, group, solution.volume, [&](ArchiveWriter& archive) {
    archive.add(group + "condition", condition_numbers(solution.condition));
    archive.add_as<double>(group + "quality", std::vector{solution.quality});
    archive.add_as<double>(group + "nodes", solution.nodes);
  });
}

void FlowStore::append(const ArchiveWriter& archive) const {
  for (const std::filesystem::path& file : files_) {
    try {
      if (file != setup_.flow.database) checkpoint_.claim_folder();
      archive.append_to(file, database_format);
      return;
    } catch (const RunError& error) {
      checkpoint_.warn(fmt::format("{}, so new flow solutions are not kept there", error.what()));
    }
  }
}

}  // namespace aeroheat

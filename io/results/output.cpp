#include "io/results/output.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/text.hpp"
#include "io/embedded.hpp"
#include "io/export/stored_wall.hpp"
#include "io/results/report.hpp"
#include "io/results/writers.hpp"

namespace aeroheat {
namespace {

namespace fs = std::filesystem;

/// A JSON string is a Python string too.
std::string paraview_script(const fs::path& folder) {
  const nlohmann::json path = fs::absolute(folder).lexically_normal().string();
  std::string script(embedded_files().at("view.py"));
  replace_all(script, "WRITTEN_IN = \".\"",
              fmt::format("WRITTEN_IN = {}", path.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)));
  return script;
}

constexpr std::string_view probe_prefix = "probe_";
constexpr std::string_view environment_suffix = "_environment.csv";
constexpr std::string_view profile_suffix = "_profile.csv";

/// Without their suffixes. Letters of any script stay.
std::vector<std::string> probe_file_stems(const Case& setup) {
  constexpr std::size_t longest_stem = 80;  // bytes
  std::vector<std::string> stems;
  std::set<std::string> taken;
  for (const ProbeSpec& probe : setup.probes) {
    std::string stem = decode_text(probe.name);
    std::size_t length = std::min(stem.size(), longest_stem);
    while (length < stem.size() && continues_utf8_character(stem[length])) --length;
    stem.resize(length);
    std::ranges::replace_if(
        stem, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0 && letter != '-'; }, '_');
    while (!taken.insert(stem).second) stem += fmt::format("_{}", stems.size());
    stems.push_back(std::string(probe_prefix) + stem);
  }
  return stems;
}

std::set<fs::path> add_probe_files(const fs::path& folder, const Case& setup, const MarchResults& march,
                                   Drafts& drafts) {
  std::set<fs::path> paths;
  const std::vector<std::string> stems = probe_file_stems(setup);
  for (int probe = 0; probe < count(stems); ++probe) {
    const auto add = [&](std::string_view suffix, const std::string& text) {
      drafts.add_text(*paths.insert(folder / (stems[probe] + std::string(suffix))).first, text);
    };
    if (!setup.prescribed) add(environment_suffix, environment_csv(setup, march, probe));
    if (!march.profiles[probe].depths.empty()) add(profile_suffix, profile_csv(march, probe));
  }
  return paths;
}

/// An earlier run's would pass for this one's.
void remove_other_results(const fs::path& folder, const Case& setup, const std::set<fs::path>& kept) {
  for (const fs::directory_entry& file : fs::directory_iterator(folder)) {
    const std::string name = file.path().filename().string();
    const bool is_probes =
        name.starts_with(probe_prefix) && (name.ends_with(environment_suffix) || name.ends_with(profile_suffix));
    if ((is_probes || name == "flow.cgns") && !kept.contains(folder / name) && !is_read_by(setup, file.path()))
      fs::remove(file.path());
  }
}

/// Leaves `flow.cgns` among the drafts, on rank 0.
void add_volume_file(const Communicator& communicator, const fs::path& folder, const Air& air, const SpreadMesh& mesh,
                     const KeptFlow& kept, Drafts& drafts) {
  RunServer server(communicator);
  const ServedMesh served(server, mesh);
  const ServedFlow flow{air, kept.condition, server.offer(kept.flow.states)};
  server.on_root([&] { write_volume_cgns(drafts.add(folder / "flow.cgns"), served, &flow); });
}

}  // namespace

void prepare_results(const fs::path& folder, const Case& setup, bool sizes) {
  std::vector<std::string> names{"surface.cgns", "surface.csv", "history.csv",        "summary.json",
                                 "report.html",  "view.py",     "checkpoint/case.h5", "checkpoint/wall.h5"};
  names.emplace_back(surroundings_name);
  if (setup.flow.model == FlowModel::euler) names.emplace_back("flow.cgns");
  if (sizes) names.insert(names.end(), {std::string(thickness_map_name), "sized.yaml"});
  for (const std::string& stem : probe_file_stems(setup)) {
    for (const std::string_view suffix : {environment_suffix, profile_suffix})
      names.push_back(stem + std::string(suffix));
  }
  for (const std::string& name : names) refuse_to_replace_input(setup, folder / name);
  prepare_folder(folder);
}

void write_results(const Communicator& communicator, const fs::path& folder, const Case& setup, const Vehicle& vehicle,
                   const Results& results, double mesh_seconds, const Stopwatch& since_start) {
  const Stopwatch writing;
  Drafts drafts;
  if (const auto& kept = results.volume) {
    add_volume_file(communicator, folder, setup.air,
                    vehicle.has_own_mesh() && !kept->is_viscous ? vehicle.imported : kept->flow.mesh, *kept, drafts);
  }
  communicator.on_root([&] {
    write_surface_cgns(drafts.add(folder / "surface.cgns"), vehicle.surface, results);
    drafts.add_text(folder / "surface.csv", surface_csv(vehicle.surface, results.march));
    drafts.add_text(folder / "history.csv", history_csv(setup, results));
    drafts.add_text(folder / surroundings_name, surroundings_json(setup, vehicle.surface, results.march));
    std::set<fs::path> written = add_probe_files(folder, setup, results.march, drafts);
    if (results.volume) written.insert(folder / "flow.cgns");
    if (results.sizing) {
      drafts.add_text(folder / thickness_map_name, thickness_map_csv(vehicle.surface, *results.sizing));
      drafts.add_text(folder / "sized.yaml", sized_case_yaml(setup, *results.sizing));
    }
    const std::string summary =
        summary_json(setup, vehicle, results, {mesh_seconds, writing.seconds(), since_start.seconds()});
    drafts.add_text(folder / "summary.json", summary);
    drafts.add_text(folder / "report.html", report_html(setup, vehicle, results, summary));
    drafts.add_text(folder / "view.py", paraview_script(folder));
    drafts.publish();
    remove_other_results(folder, setup, written);
  });
}

void write_texts(const fs::path& folder, const std::map<std::string, std::string>& texts) {
  prepare_folder(folder);
  Drafts drafts;
  for (const auto& [name, text] : texts) drafts.add_text(folder / name, text);
  drafts.publish();
}

void write_mesh(const Communicator& communicator, const fs::path& path, const SpreadMesh& mesh) {
  RunServer server(communicator);
  const ServedMesh served(server, mesh);
  server.on_root([&] {
    Drafts drafts;
    write_volume_cgns(drafts.add(path), served, nullptr);
    drafts.publish();
  });
}

}  // namespace aeroheat

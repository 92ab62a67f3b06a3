#include "flight/checkpoint.hpp"

#include <fmt/format.h>

#include <fstream>

#include "core/digest.hpp"
#include "core/system/shared_files.hpp"
#include "core/text.hpp"
#include "structure/ablation/ablator.hpp"

namespace aeroheat {
namespace {

constexpr const char* case_record = "case.h5";
constexpr const char* finished_mark = "finished";
constexpr int first_resumable_version = 2;
constexpr double most_saving_share = 0.05;  // of the run's time

void add_table(Digest& digest, const Table& table) {
  digest.add(table(0));
  for (const double temperature : table.abscissae()) digest.add(temperature, table(temperature));
}

void add_material(Digest& digest, const Material& material) {
  for (const Table& table :
       {material.density, material.specific_heat, material.conductivity, material.emissivity.value_or(Table())})
    add_table(digest, table);
  for (const auto& [pressure, conductivity] : material.isobars) add_table(digest.add(pressure), conductivity);
  if (material.conductivity_along) add_table(digest, *material.conductivity_along);
}

void add_ablator(Digest& digest, const Ablator& ablator) {
  digest.add(ablator.is_carbon, ablator.burns_cold, ablator.melting.value_or(Melting{}));
  if (const auto& charring = ablator.charring) {
    add_material(digest, charring->charred);
    digest.add(charring->reactions, charring->virgin_enthalpy, charring->char_enthalpy,
               charring->gas_elements.value_or(Elements{}));
    add_table(digest, charring->gas_enthalpy.value_or(Table()));
  }
  if (const auto& law = ablator.vaporisation)
    add_table(digest.add(law->factor, law->activation_temperature), law->heat);
  for (const auto& [pressure, curves] : ablator.blowing_table) {
    for (const auto& [gas_blowing, char_blowing, wall_enthalpy] : curves) {
      add_table(digest.add(pressure, gas_blowing), char_blowing);
      add_table(digest, wall_enthalpy);
    }
  }
}

/// Covers the files that a case names: its shape, its trajectory, its references, materials and thickness maps.
std::string digest_of_inputs(const Case& setup, const Vehicle& vehicle) {
  Digest digest;
  digest.add(vehicle.flow_key);
  for (const FlightPoint& point : setup.trajectory.points()) {
    digest.add(point.time, point.mach.value_or(point.velocity), point.altitude.value_or(0), point.ambient.pressure,
               point.ambient.temperature, point.ambient.density, point.angle_of_attack, point.sideslip);
  }
  for (const ReferenceSpec& reference : setup.references) digest.add(reference.points);
  for (int zone = 0; zone < setup.zone_count(); ++zone) {
    for (const Layer& layer : setup.zone(zone).layers) {
      add_material(digest, layer.material);
      if (layer.material.ablation) add_ablator(digest, *layer.material.ablation);
    }
    for (const ThicknessMap& map : setup.zone(zone).maps) digest.add(map.points, map.thicknesses);
  }
  return digest.text();
}

std::string text_in(const ArchiveReader& record, const std::string& name) {
  const std::vector<char> letters = record.read<char>(name);
  return {letters.begin(), letters.end()};
}

/// Empty if the folder's record is of this case.
std::string change_since(const ArchiveReader& record, const std::string& text, const std::string& inputs) {
  const std::string earlier = text_in(record, "text");
  if (earlier == text)
    return text_in(record, "inputs") == inputs ? "" : "a file that it names, or the program, is different";
  const auto before = split(earlier, '\n');
  const auto now = split(text, '\n');
  const auto [old_line, new_line] = std::ranges::mismatch(before, now);
  return fmt::format("'{}' is now '{}'", old_line == before.end() ? "" : trimmed(*old_line),
                     new_line == now.end() ? "" : trimmed(*new_line));
}

void remove_checkpoint_files(const std::filesystem::path& folder, const std::vector<std::string>& kept) {
  remove_abandoned_drafts(folder);
  std::error_code ignored;
  for (const auto& file : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = file.path().filename().string();
    const bool is_ours = name == case_record || name == finished_mark || name == "flow.h5" || name == "wall.h5" ||
                         ((name.starts_with("partial_") || name.starts_with("sizing_")) && name.ends_with(".h5"));
    if (is_ours && std::ranges::find(kept, name) == kept.end()) std::filesystem::remove(file.path(), ignored);
  }
}

}  // namespace

Checkpoint::Checkpoint(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                       std::filesystem::path folder, bool resumes, Progress& progress)
    : communicator_(communicator), setup_(setup), folder_(std::move(folder)), progress_(progress) {
  if (!is_kept()) return;
  signals_.emplace();
  communicator.on_root([&] {
    inputs_ = digest_of_inputs(setup, vehicle);
    open_folder(resumes);
  });
  communicator.broadcast(inputs_);
  communicator.broadcast(is_claimed_);
}

void Checkpoint::open_folder(bool resumes) {
  bool keeps_flows = false;
  std::error_code ignored;
  if (resumes && archive_exists(path_of(case_record))) {
    std::string change;
    try {
      const ArchiveReader record(path_of(case_record), checkpoint_format);
      change = change_since(record, setup_.text, inputs_);
      keeps_flows = record.version() < first_resumable_version && text_in(record, "text") == setup_.text;
      is_claimed_ = change.empty() && !keeps_flows;
      if (keeps_flows) change.clear();
      if (keeps_flows && !std::filesystem::exists(path_of(finished_mark), ignored)) {
        warn(
            "the checkpoint is an earlier release's, whose heating has since been corrected; its Euler solutions are "
            "kept, "
            "and the flight is marched again");
      }
    } catch (const RunError& error) {
      warn(fmt::format("{}; the run has started afresh", error.what()));
    }
    if (!change.empty() && !std::filesystem::exists(path_of(finished_mark), ignored)) {
      throw InputError(
          fmt::format("cannot resume from '{}', because the case has changed: {}; undo that, or leave out --resume to "
                      "start afresh. "
                      "To keep its Euler solutions, name '{}' as 'flow.database'",
                      folder_.string(), change, std::filesystem::absolute(path_of("flow.h5")).string()));
    }
    if (!change.empty())
      warn(fmt::format("the case has changed since the run that finished here ({}), so this one has started afresh",
                       change));
  }
  if (resumes)
    progress_.note(is_claimed_   ? fmt::format("Resuming from {}", folder_.string())
                   : keeps_flows ? "Resuming from the Euler solutions"
                                 : "Nothing to resume; starting afresh");
  if (is_claimed_) {
    std::filesystem::remove(path_of(finished_mark), ignored);
    return;
  }
  const bool is_database = std::filesystem::equivalent(setup_.flow.database, path_of("flow.h5"), ignored);
  remove_checkpoint_files(folder_, {is_database || keeps_flows ? "flow.h5" : ""});
  if (keeps_flows) claim_folder();
}

void Checkpoint::claim_folder() {
  if (is_claimed_) return;
  ArchiveWriter record;
  record.add("text", std::vector(setup_.text.begin(), setup_.text.end()));
  record.add("inputs", std::vector(inputs_.begin(), inputs_.end()));
  record.replace(path_of(case_record), checkpoint_format);
  is_claimed_ = true;
}

void Checkpoint::stamp(ArchiveWriter& archive) const {
  const std::string text = Digest().add(setup_.text, inputs_).text();
  archive.add("stamp", std::vector(text.begin(), text.end()));
}

void Checkpoint::check_stamp(const ArchiveReader& archive) const {
  if (!archive.has("stamp") || text_in(archive, "stamp") != Digest().add(setup_.text, inputs_).text())
    throw RunError(
        fmt::format("a run of another case has written in '{}'; give each its own folder with -o", folder_.string()));
}

void Checkpoint::gather_warnings() {
  std::string own;
  for (const std::string& warning : warnings_) own.append(warning).push_back('\0');
  const std::vector<char> all = communicator_.gather_to_root(std::vector(own.begin(), own.end()));
  for (const std::string_view warning : split({all.data(), all.size()}, '\0')) {
    if (!warning.empty()) warn(std::string(warning));
  }
}

void Checkpoint::warn(const std::string& warning) {
  if (std::ranges::find(warnings_, warning) != warnings_.end()) return;
  warnings_.push_back(warning);
  progress_.note("  " + warning);
}

void Checkpoint::save(const std::string& name, const std::function<void(StateTransfer&)>& transfer) {
  if (!is_kept()) return;
  const Stopwatch saving;
  StateTransfer state(communicator_, false, nullptr);
  transfer(state);
  try {
    communicator_.on_root([&] {
      claim_folder();
      stamp(state.writer());
      state.writer().replace(path_of(name), checkpoint_format);
    });
  } catch (const RunError& error) {
    warn(fmt::format("{}, so a resumed run would have more to do again", error.what()));
  }
  saving_seconds_ = saving.seconds();
  since_saving_ = {};
}

Checkpoint::Loaded Checkpoint::load(const std::string& name, const std::function<void(StateTransfer&)>& transfer) {
  if (!communicator_.any(communicator_.is_root() && is_kept() && archive_exists(path_of(name)))) return Loaded::nothing;
  try {
    std::optional<ArchiveReader> reader;
    communicator_.on_root([&] { check_stamp(reader.emplace(path_of(name), checkpoint_format)); });
    StateTransfer state(communicator_, true, reader ? &*reader : nullptr);
    transfer(state);
    return Loaded::all;
  } catch (const RunError& error) {
    warn(fmt::format("a part of the checkpoint was of no use, and its work was done again: {}", error.what()));
    return Loaded::damaged;
  }
}

void Checkpoint::poll(const std::string& name, const std::function<void(StateTransfer&)>& transfer) {
  if (!is_kept()) return;
  const bool is_due =
      interval() == 0 || since_saving_.seconds() > std::max(interval(), saving_seconds_ / most_saving_share);
  if (!communicator_.any(is_due || StopSignals::have_come())) return;
  save(name, transfer);
  stop_if_asked(communicator_);
}

void Checkpoint::stop_if_asked(const Communicator& ranks) const {
  if (ranks.any(StopSignals::have_come())) throw Stopped();
}

void Checkpoint::mark_finished(const std::filesystem::path& folder, const Case& setup, const Vehicle& vehicle) {
  try {
    if (!change_since({folder / case_record, checkpoint_format}, setup.text, digest_of_inputs(setup, vehicle)).empty())
      return;
  } catch (const RunError&) {
    return;  // Nothing was kept.
  }
  const std::ofstream mark(folder / finished_mark);
  remove_checkpoint_files(folder, {case_record, finished_mark, "flow.h5"});
}

}  // namespace aeroheat

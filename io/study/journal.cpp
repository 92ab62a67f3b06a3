#include "io/study/journal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "core/digest.hpp"
#include "core/system/shared_files.hpp"
#include "io/case/case_files.hpp"
#include "io/case/yaml_text.hpp"
#include "io/case/yaml_tree.hpp"
#include "io/results/version.hpp"
#include "mesh/formats/geometry_file.hpp"

namespace aeroheat {
namespace {

using JournalJson = nlohmann::ordered_json;

void add_numbers(const JournalJson& value, const std::string& path, RunRecord& record) {
  for (const std::string_view left_out :
       {"format_version", "seconds", "flow.solutions", "flow.reused", "flow.viscous_solutions", "flow.viscous_reused",
        "flow.viscous", "flow.residual_evaluations", "flow.anchors", "geometry.sealed", "geometry.dropped"}) {
    if (path == left_out) return;
  }
  if (value.is_number()) record.numbers.emplace_back(path, value.get<double>());
  if (value.is_boolean()) record.numbers.emplace_back(path, value.get<bool>() ? 1 : 0);
  if (!value.is_structured()) return;
  for (const auto& item : value.items())
    add_numbers(item.value(), path.empty() ? item.key() : fmt::format("{}.{}", path, item.key()), record);
}

std::string digest_of_files(const std::filesystem::path& pattern) {
  Digest digest;
  std::string piece(1U << 16U, '\0');
  for (const std::filesystem::path& path : paths_matching(pattern)) {
    std::ifstream file(path, std::ios::binary);
    while (file.read(piece.data(), count(piece)).gcount() > 0)
      digest.add(std::string_view(piece.data(), file.gcount()));
  }
  return digest.text();
}

}  // namespace

RunRecord record_of(const Case& setup, const Results& results, const std::string& summary) {
  const Verdict verdict = verdict_of(setup, results);
  RunRecord record{.verdict = verdict.kind, .warnings = results.warnings, .input_warnings = setup.warnings};
  const JournalJson json = JournalJson::parse(summary);
  add_numbers(json, "", record);
  record.solutions = json.at("flow").value("solutions", 0);
  record.viscous_solutions = json.at("flow").value("viscous_solutions", 0);
  if (verdict.least_margin) record.numbers.emplace_back("least_margin", *verdict.least_margin);
  return record;
}

std::vector<std::string> stamps_of(const Study& study) {
  std::map<std::string, std::string> contents;
  std::vector<std::string> stamps;
  for (int run = 0; run < study.runs(); ++run) {
    const std::vector<std::string> assignments = study.assignments(run);
    Digest digest;
    digest.add(program_version(), stored_flow_revision, study.sizes, joined(assignments, "\n"));
    try {
      CaseValue root = study.base;
      for (const std::string& assignment : assignments) apply_override(root, assignment);
      digest.add(yaml_text(root));
      for_each_file_name(root, [&](const CaseValue& name) {
        if (lower_case(name.key) == "database") return;
        if (!contents.contains(name.text))
          contents[name.text] = digest_of_files(name.file_in(study.file.parent_path()));
        digest.add(contents[name.text]);
      });
    } catch (const InputError&) {  // The run fails too, and a failure is never resumed from.
    }
    stamps.push_back(digest.text());
  }
  return stamps;
}

void append_record(const std::filesystem::path& folder, const std::string& stamp, const RunRecord& record) {
  const JournalJson line{{"stamp", stamp},
                         {"reason", record.reason},
                         {"verdict", record.verdict},
                         {"numbers", record.numbers},
                         {"warnings", record.warnings},
                         {"input_warnings", record.input_warnings}};
  // Failures lie apart, so that they can be dropped and tried again.
  const std::filesystem::path path =
      folder / fmt::format("{}_{}.jsonl", record.reason.empty() ? "runs" : "failures", process_tag());
  std::ofstream file(path, std::ios::binary | std::ios::app);
  file << '\n' << line.dump(-1, ' ', false, JournalJson::error_handler_t::replace);
  file.close();
  if (!file) throw RunError(fmt::format("cannot write '{}'; check the folder and its free space", path.string()));
}

std::vector<std::optional<RunRecord>> read_records(const std::filesystem::path& folder,
                                                   const std::vector<std::string>& stamps) {
  std::multimap<std::string, int> runs;
  for (int run = 0; run < count(stamps); ++run) runs.emplace(stamps[run], run);
  std::vector<std::optional<RunRecord>> records(stamps.size());
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() != ".jsonl") continue;
    std::ifstream file(entry.path(), std::ios::binary);
    for (std::string text; std::getline(file, text);) {
      if (text.empty()) continue;
      try {
        const JournalJson line = JournalJson::parse(text);
        RunRecord record;
        line.at("reason").get_to(record.reason);
        line.at("verdict").get_to(record.verdict);
        line.at("numbers").get_to(record.numbers);
        line.at("warnings").get_to(record.warnings);
        line.at("input_warnings").get_to(record.input_warnings);
        const auto [first, last] = runs.equal_range(line.at("stamp").get<std::string>());
        for (auto run = first; run != last; ++run) records[run->second] = record;
      } catch (const JournalJson::exception&) {  // Its run is made again.
      }
    }
  }
  return records;
}

}  // namespace aeroheat

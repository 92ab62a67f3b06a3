#include "tools/cli/examples.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "io/case/yaml_tree.hpp"
#include "io/embedded.hpp"
#include "io/results/output.hpp"

namespace aeroheat {
namespace {

constexpr std::string_view example_ending = ".yaml";
constexpr std::string_view schema_name = "aeroheat.schema.json";

CaseValue parse_example(const std::string& file) { return parse_yaml({file, std::string(embedded_files().at(file))}); }

void add_named_files(const CaseValue& entry, std::map<std::string, std::string>& files) {
  if (embedded_files().contains(entry.text)) files[entry.text] = embedded_files().at(entry.text);
  for (const CaseValue& child : entry.children) add_named_files(child, files);
}

}  // namespace

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const auto& [name, text] : embedded_files()) {
    if (name.ends_with(example_ending) && parse_example(std::string(name)).find("vehicle") != nullptr)
      names.emplace_back(name.substr(0, name.size() - example_ending.size()));
  }
  return names;
}

std::string list_examples() {
  std::string text = "Copy one of these out with 'aeroheat init EXAMPLE [DIR]':\n";
  for (const std::string& name : example_names()) {
    const CaseValue root = parse_example(name + std::string(example_ending));
    text += fmt::format("  {:<24}{}\n", name, root.find("name") != nullptr ? root.find("name")->text : "");
  }
  return text;
}

std::string copy_example(const std::string& name, const std::filesystem::path& folder) {
  const std::string file = lower_case(name).append(lower_case(name).ends_with(example_ending) ? "" : example_ending);
  if (!embedded_files().contains(file))
    throw InputError(fmt::format("aeroheat: there is no example '{}'; {}", name, suggest(name, example_names())));
  std::map<std::string, std::string> files{
      {file, fmt::format("{}# yaml-language-server: $schema={}\n", embedded_files().at(file), schema_name)}};
  add_named_files(parse_example(file), files);
  for (const auto& [each, text] : files) {
    if (std::filesystem::exists(folder / each) && read_text_file(folder / each) != text)
      throw InputError({(folder / each).string()},
                       "this is there already, and differs from the example; move it, or name another folder");
  }
  files[std::string(schema_name)] = embedded_files().at(schema_name);
  write_texts(folder, files);
  return fmt::format("Wrote {0}. Try 'aeroheat {1} {0}'.\n", (folder / file).lexically_normal().string(),
                     parse_example(file).find("study") != nullptr ? "study" : "run");
}

}  // namespace aeroheat

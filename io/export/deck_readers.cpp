#include "io/export/deck_readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <fstream>

#include "core/text.hpp"

namespace aeroheat {

std::filesystem::path model_file_of(const std::filesystem::path& loads) {
  return loads.parent_path() / (loads.stem().string() + "_model.inp");
}

void DeckLine::fail(const std::string& message) const {
  throw InputError({*file, number, 0, std::string(text)}, message);
}

long DeckLine::integer(std::string_view field) const {
  std::string_view digits = trimmed(field);
  if (digits.starts_with('+')) digits.remove_prefix(1);
  long value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size())
    fail(fmt::format("expected a whole number, not '{}'; check the columns and commas of this line", trimmed(field)));
  return value;
}

double DeckLine::real(std::string_view field) const {
  std::string digits = lower_case(trimmed(field));
  if (digits.empty()) return 0;
  std::ranges::replace(digits, 'd', 'e');
  if (const auto sign = digits.find_first_of("+-", 1); sign != std::string::npos && digits[sign - 1] != 'e')
    digits.insert(sign, 1, 'e');
  std::string_view rest = digits;
  const auto value = take_number(rest);
  if (!value || !rest.empty())
    fail(fmt::format("expected a number, not '{}'; check the columns and commas of this line", trimmed(field)));
  return *value;
}

std::vector<DeckLine> DeckFiles::open(const std::filesystem::path& path) {
  constexpr int largest_deck = 2000;  // MB
  limit_file_size(path, largest_deck, "export only the outer layer of elements");
  const std::string& text = texts_.emplace_back(with_line_feeds(read_text_file(path)));
  names_.push_back(path.string());
  std::vector<DeckLine> lines;
  for (int number = 0; const std::string_view line : split(text, '\n'))
    lines.push_back({line, &names_.back(), ++number});
  return lines;
}

std::vector<DeckLine> DeckFiles::include(std::string_view name, const DeckLine& from, int depth) {
  constexpr int deepest = 20;
  constexpr int most_files = 10'000;
  if (depth > deepest || std::ssize(names_) > most_files)
    from.fail("files include each other without end; break the ring");
  std::string slashed(trimmed(name));
  std::erase_if(slashed, [](char letter) { return letter == '"' || letter == '\''; });
  std::ranges::replace(slashed, '\\', '/');
  // The solvers look from the folder of the first file; some editors write paths from the one that includes.
  for (const std::string& includer : {names_.front(), *from.file}) {
    std::error_code ignored;
    const auto path = std::filesystem::path(includer).parent_path() / slashed;
    if (!std::filesystem::is_regular_file(path, ignored)) continue;
    std::string first_line;
    std::getline(std::ifstream(path), first_line);
    const bool is_loads = path.filename() == loads_.filename() || path.filename() == model_file_of(loads_).filename();
    return is_loads && first_line.find(loads_signature) != std::string::npos ? std::vector<DeckLine>() : open(path);
  }
  const auto wanted = std::filesystem::path(slashed).filename();
  if (!loads_.empty() && (wanted == loads_.filename() || wanted == model_file_of(loads_).filename())) return {};
  from.fail(fmt::format("there is no file '{}'; put it beside the deck, or remove this line", slashed));
}

}  // namespace aeroheat

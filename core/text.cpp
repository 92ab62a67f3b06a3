#include "core/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstdint>
#include <fstream>
#include <numeric>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

int edit_distance(std::string_view a, std::string_view b) {
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (int i = 0; i < count(a); ++i) {
    int diagonal = row[0]++;
    for (int j = 0; j < count(b); ++j) {
      const int best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (a[i] == b[j] ? 0 : 1)});
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row.back();
}

std::optional<std::string> converted_to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string result(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  result.resize(result.size() - out_left);
  return result;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::string_view trimmed(std::string_view text) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
  std::string result;
  for (int i = 0; i < count(words); ++i) result.append(i > 0 ? separator : "").append(words[i]);
  return result;
}

std::optional<double> take_number(std::string_view& text) {
  std::string_view rest = trimmed(text);
  if (rest.starts_with('+') && !rest.starts_with("+-")) rest.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  if (error != std::errc() || !std::isfinite(value)) return std::nullopt;
  text = rest.substr(end - rest.data());
  return value;
}

std::string suggest(std::string_view wrong, const std::vector<std::string>& choices) {
  const std::string typed = lower_case(wrong.substr(0, 100));
  const auto distance = [&](const std::string& choice) { return edit_distance(typed, lower_case(choice)); };
  const auto nearest = std::ranges::min_element(choices, {}, distance);
  const bool is_close =
      nearest != choices.end() && distance(*nearest) <= std::min(count(typed) - 1, 2 + count(typed) / 6);
  return is_close ? fmt::format("did you mean '{}'? The choices are: {}", *nearest, joined(choices))
                  : "the choices are: " + joined(choices);
}

std::string decode_text(std::string bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    if (auto text = converted_to_utf8(bytes, "UTF-16")) return *text;
  }
  if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
    if (auto text = converted_to_utf8(bytes, bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE")) return *text;
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  const bool is_ascii = std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; });
  if (is_ascii || converted_to_utf8(bytes, "UTF-8")) return bytes;
  if (auto text = converted_to_utf8(bytes, "WINDOWS-1252")) return *text;
  return converted_to_utf8(bytes, "LATIN1").value_or(bytes);
}

std::string read_text_file(const std::filesystem::path& path, const SourceLocation& named_at) {
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  if (error) {
    throw InputError(named_at, fmt::format("cannot read '{}': {}; check the path", path.string(), error.message()));
  }
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw InputError(named_at, fmt::format("cannot read '{}'; check its permissions", path.string()));
  }
  return decode_text(std::move(bytes));
}

}  // namespace aeroheat

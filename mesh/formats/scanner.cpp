#include "mesh/formats/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace aeroheat {
namespace {

constexpr std::string_view cut_off_remedy = "it is cut off, so copy or export it again";

bool separates_words(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

std::optional<double> whole_word_as_real(std::string_view word) {
  const auto value = take_number(word);
  return word.empty() ? value : std::nullopt;
}

}  // namespace

Scanner::Scanner(std::string_view contents, std::string source)
    : unread_(contents),
      size_(contents.size()),
      source_(std::move(source)),
      line_end_(contents.find('\n') == std::string_view::npos ? '\r' : '\n') {}

bool Scanner::at_end() const { return std::ranges::all_of(unread_, separates_words); }

std::string_view Scanner::next_line() {
  do {
    if (unread_.empty()) fail(fmt::format("the file ends too early; {}", cut_off_remedy));
    const auto end = std::min(unread_.find(line_end_), unread_.size() - 1);
    line_ = rest_ = trimmed(unread_.substr(0, end + 1));
    unread_.remove_prefix(end + 1);
    if (line_number_ < std::numeric_limits<int>::max()) ++line_number_;
  } while (line_.empty());
  return line_;
}

std::string_view Scanner::rest() const { return trimmed(rest_); }

std::string_view Scanner::word() {
  rest_ = rest();
  const std::string_view taken = rest_.substr(0, std::ranges::find_if(rest_, separates_words) - rest_.begin());
  rest_.remove_prefix(taken.size());
  return taken;
}

std::string_view Scanner::until(char mark) {
  const std::string_view taken = rest_.substr(0, rest_.find(mark));
  rest_.remove_prefix(std::min(taken.size() + 1, rest_.size()));
  return trimmed(taken);
}

double Scanner::real() {
  const std::string_view taken = word();
  if (const auto value = whole_word_as_real(taken)) return *value;
  std::string respelt(taken);
  for (char& c : respelt) c = c == 'D' || c == 'd' ? 'e' : c == ',' ? '.' : c;
  if (const auto value = whole_word_as_real(respelt)) return *value;
  fail_for_lack_of("number");
}

long Scanner::integer() {
  // In one pass over the letters, since these are most of a mesh.
  const char* const last = rest_.data() + rest_.size();
  long value = 0;
  const auto [end, error] = std::from_chars(std::find_if_not(rest_.data(), last, separates_words), last, value);
  if (error != std::errc() || (end != last && !separates_words(*end))) fail_for_lack_of("whole number");
  rest_ = {end, last};
  return value;
}

std::string_view Scanner::take_bytes(std::size_t size) {
  has_met_binary_ = true;
  if (unread_.size() < size) fail(fmt::format("the file ends too early; {}", cut_off_remedy));
  const std::string_view taken = unread_.substr(0, size);
  unread_.remove_prefix(size);
  return taken;
}

int Scanner::checked_count(long entries, int least_bytes) const {
  const long room = (std::ssize(unread_) + std::ssize(rest_)) / least_bytes;
  if (entries < 0 || entries > std::min<long>(room, std::numeric_limits<int>::max()))
    fail(fmt::format("the rest of the file cannot hold {} entries; {}", entries, cut_off_remedy));
  return static_cast<int>(entries);
}

void Scanner::fail_for_lack_of(std::string_view what) const {
  fail(fmt::format("expected another {} on this line; the file is damaged or cut off, so export it again", what));
}

void Scanner::fail(const std::string& message) const {
  if (has_met_binary_) throw InputError({source_}, fmt::format("at byte {}: {}", size_ - unread_.size(), message));
  throw InputError({source_, line_number_, 0, decode_text(std::string(line_.substr(0, 200)))}, message);
}

}  // namespace aeroheat

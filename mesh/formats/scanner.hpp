#pragma once

#include <cstring>
#include <string>
#include <string_view>

namespace aeroheat {

/// Walks through a file's lines and the words on each, or through its binary values. Every failure is an InputError
/// with the file's name and the line.
class Scanner {
 public:
  Scanner(std::string_view contents, std::string source);

  /// Whether only blanks are left after the current line.
  bool at_end() const;
  /// Moves to the next line that is not blank.
  std::string_view next_line();
  /// What has not been taken from the current line.
  std::string_view rest() const;

  /// Empty at the end of the line.
  std::string_view word();
  /// Takes the line up to and including `mark`, and returns what came before the mark; the whole line if it has none.
  std::string_view until(char mark);
  /// Finite. Fortran's exponent letter and a decimal comma are understood.
  double real();
  long integer();

  /// A value in this machine's byte order, from after the current line.
  template <class Value>
  Value binary() {
    Value value{};
    std::memcpy(&value, take_bytes(sizeof value).data(), sizeof value);
    return value;
  }
  std::string_view take_bytes(std::size_t size);

  /// A count from the file, once it is sure that so many entries of `least_bytes` each can follow.
  int checked_count(long entries, int least_bytes) const;

  [[noreturn]] void fail(const std::string& message) const;

 private:
  [[noreturn]] void fail_for_lack_of(std::string_view what) const;

  std::string_view unread_;
  std::size_t size_;
  std::string source_;
  char line_end_;
  std::string_view line_;
  std::string_view rest_;
  int line_number_ = 0;
  bool has_met_binary_ = false;  ///< After which lines cannot be counted.
};

}  // namespace aeroheat

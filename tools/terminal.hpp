#pragma once

#include <string>

#include "core/stopwatch.hpp"
#include "flight/progress.hpp"

namespace aeroheat {

/// Progress on standard output. A status is rewritten in place on a terminal, and is a line now and then in a log.
class Terminal : public Progress {
 public:
  /// Only one rank should speak.
  explicit Terminal(bool speaks);
  ~Terminal() override;

  /// Text with its own line ends.
  void print(const std::string& text);
  void note(const std::string& line) override { print(line + '\n'); }
  void status(const std::string& line) override;

 private:
  bool speaks_;
  bool rewrites_lines_;
  bool shows_status_ = false;
  Stopwatch since_output_;
};

}  // namespace aeroheat

#pragma once

#include <string>
#include <vector>

#include "core/stopwatch.hpp"
#include "flight/progress.hpp"
#include "io/verdict.hpp"
#include "tools/cli/forecast.hpp"

namespace aeroheat {

/// Progress on standard output: a bar that is redrawn on a terminal, and a plain line now and then in a log.
class Terminal : public Progress {
 public:
  /// Only one rank should speak. If quiet, it gives only warnings.
  explicit Terminal(bool speaks, bool is_quiet = false);
  ~Terminal() override;

  void expect(const Forecast& forecast) { forecast_ = forecast; }
  void warn(const std::string& warning);
  /// Under a heading for each thing that the user must do.
  void advise(const std::vector<Advice>& all_advice);
  void note(const std::string& line) override;
  void status(const std::string& line) override;
  void advance(Stage stage, double share) override { forecast_.advance(stage, share, since_start_.seconds()); }

 private:
  void print(const std::string& text);
  std::string describe_progress();

  bool speaks_;
  bool is_quiet_;
  bool rewrites_lines_;
  bool shows_status_ = false;
  Forecast forecast_;
  double share_shown_ = 0;
  Stopwatch since_start_;
  Stopwatch since_output_;
};

}  // namespace aeroheat

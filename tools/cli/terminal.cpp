#include "tools/cli/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "core/text.hpp"
#include "tools/cli/estimate.hpp"

namespace aeroheat {
namespace {

constexpr int bar_width = 16;

/// Open MPI gives its ranks a terminal even when its own output goes to a file, so there it is mpirun's that counts.
bool writes_to_screen() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDOUT_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return false;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return true;
  std::error_code unknown;
  const std::string launcher = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/1", getppid()), unknown);
  return launcher.starts_with("/dev/pts/") || launcher.starts_with("/dev/tty");
}

int screen_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Terminal::Terminal(bool speaks, bool is_quiet)
    : speaks_(speaks), is_quiet_(is_quiet), rewrites_lines_(writes_to_screen()) {}

Terminal::~Terminal() { print(""); }

void Terminal::print(const std::string& text) {
  if (!speaks_) return;
  if (std::exchange(shows_status_, false)) std::fputs("\r\033[K", stdout);
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
  since_output_ = {};
}

void Terminal::warn(const std::string& warning) { print(fmt::format("Warning: {}.\n", warning)); }

void Terminal::advise(const std::vector<Advice>& all_advice) {
  for (int k = 0; k < count(all_advice); ++k) {
    if (k == 0 || all_advice[k].action != all_advice[k - 1].action)
      note(fmt::format("{}:", title_of(all_advice[k].action)));
    warn(all_advice[k].text);
    if (k + 1 == count(all_advice) || all_advice[k].action != all_advice[k + 1].action) note("");
  }
}

void Terminal::note(const std::string& line) {
  if (!is_quiet_) print(line + '\n');
}

std::string Terminal::describe_progress() {
  if (!forecast_.has_begun()) return "";
  const double spent = since_start_.seconds();
  const double left = forecast_.seconds_left(spent);
  share_shown_ = std::max(share_shown_, std::min(0.99, spent / (spent + left)));
  const std::string filled(static_cast<int>(bar_width * share_shown_), '#');
  return fmt::format("{}{:2.0f}%, about {} left; ",
                     rewrites_lines_ ? fmt::format("[{:.<{}}] ", filled, bar_width) : "  ", 100 * share_shown_,
                     describe_duration(left));
}

void Terminal::status(const std::string& line) {
  // A log gets a line every few seconds at first, and one a minute in a long run.
  const double pause = rewrites_lines_ ? 0.1 : std::clamp(since_start_.seconds() / 10, 2.0, 60.0);
  if (is_quiet_ || since_output_.seconds() < pause) return;
  const std::string text = describe_progress().append(trimmed(line));
  print(rewrites_lines_ ? text.substr(0, screen_width() - 1) : text + '\n');
  shows_status_ = rewrites_lines_;
}

}  // namespace aeroheat

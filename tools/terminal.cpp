#include "tools/terminal.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

namespace aeroheat {

// Open MPI gives its ranks a terminal even when its own output goes to a file.
Terminal::Terminal(bool speaks)
    : speaks_(speaks), rewrites_lines_(isatty(STDOUT_FILENO) != 0 && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) {}

Terminal::~Terminal() { print(""); }

void Terminal::print(const std::string& text) {
  if (!speaks_) return;
  if (std::exchange(shows_status_, false)) std::fputs("\r\033[K", stdout);
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
  since_output_ = {};
}

void Terminal::status(const std::string& line) {
  if (since_output_.seconds() < (rewrites_lines_ ? 0.1 : 2)) return;
  print(rewrites_lines_ ? line : line + '\n');
  shows_status_ = rewrites_lines_;
}

}  // namespace aeroheat

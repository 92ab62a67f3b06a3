#include "tests/support/scratch.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace aeroheat {

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "aeroheat-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no temporary folder");
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::filesystem::path Scratch::write(const std::string& name, const std::string& text) const {
  std::ofstream(folder_ / name, std::ios::binary) << text;
  return folder_ / name;
}

}  // namespace aeroheat

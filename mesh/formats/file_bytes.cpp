#include "mesh/formats/file_bytes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>

namespace aeroheat {

std::size_t checked_file_size(const std::filesystem::path& path, const SourceLocation& named_at) {
  constexpr std::size_t most_gigabytes = 4;  // Keeps every count of nodes and corners within an int.
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(path, error);
  if (error) {
    throw InputError(named_at, fmt::format("cannot read '{}': {}; check the path", path.string(), error.message()));
  }
  if (size == 0) throw InputError(named_at, fmt::format("'{}' is empty; copy or export it again", path.string()));
  if (size > most_gigabytes * 1'000'000'000) {
    throw InputError(named_at, fmt::format("'{}' is larger than the limit of {} GB; export it coarser, and with no "
                                           "solution in it",
                                           path.string(), most_gigabytes));
  }
  return size;
}

std::string read_file_bytes(const std::filesystem::path& path, const SourceLocation& named_at, std::size_t most) {
  std::string bytes(std::min(most, checked_file_size(path, named_at)), '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw InputError(named_at, fmt::format("cannot read '{}'; check its permissions", path.string()));
  }
  return bytes;
}

MappedFile::MappedFile(const std::filesystem::path& path) : size_(checked_file_size(path, {})) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  start_ = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, file, 0);
  if (file >= 0) close(file);
  if (start_ == MAP_FAILED) throw InputError(fmt::format("cannot map '{}' into memory", path.string()));
}

MappedFile::~MappedFile() { munmap(start_, size_); }

}  // namespace aeroheat

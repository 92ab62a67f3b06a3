#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/errors.hpp"

namespace aeroheat {

/// The size of a mesh or surface file. Throws InputError, at `named_at`, if it is missing, empty or too large.
std::size_t checked_file_size(const std::filesystem::path& path, const SourceLocation& named_at);

/// Such a file as it is, or its first `most` bytes.
std::string read_file_bytes(const std::filesystem::path& path, const SourceLocation& named_at,
                            std::size_t most = std::string::npos);

/// Such a file in the system's cache, which the ranks of a node share. Throws InputError.
class MappedFile {
 public:
  explicit MappedFile(const std::filesystem::path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  std::string_view bytes() const { return {static_cast<const char*>(start_), size_}; }

 private:
  std::size_t size_;
  void* start_ = nullptr;
};

}  // namespace aeroheat

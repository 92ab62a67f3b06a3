#pragma once

#include <deque>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/export/structural_mesh.hpp"

// All of this throws InputError.
namespace aeroheat {

/// A line of a deck. It lasts as long as its `DeckFiles`.
struct DeckLine {
  std::string_view text;
  const std::string* file = nullptr;
  int number = 0;

  [[noreturn]] void fail(const std::string& message) const;
  long integer(std::string_view field) const;
  /// Also as Fortran writes it: 1.5D3, or 1.5+3. An empty field is zero.
  double real(std::string_view field) const;
};

/// A deck's file, and those that it includes.
class DeckFiles {
 public:
  /// The file of `loads`, and the one that goes with it, are passed over unless they are there and are the user's own.
  explicit DeckFiles(std::filesystem::path loads) : loads_(std::move(loads)) {}

  const std::deque<std::string>& names() const { return names_; }
  std::vector<DeckLine> open(const std::filesystem::path& path);
  /// `depth` counts the files that are open already.
  std::vector<DeckLine> include(std::string_view name, const DeckLine& from, int depth);

 private:
  std::deque<std::string> names_;
  std::deque<std::string> texts_;
  std::filesystem::path loads_;
};

StructuralMesh read_abaqus(const std::filesystem::path& path, DeckFiles& files);
StructuralMesh read_nastran(const std::filesystem::path& path, DeckFiles& files);

/// How every file of loads starts, after the mark of a comment.
inline constexpr std::string_view loads_signature = "Loads from aeroheat";
/// Where the amplitudes go if the loads are written without a step.
std::filesystem::path model_file_of(const std::filesystem::path& loads);

}  // namespace aeroheat

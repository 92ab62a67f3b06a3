#pragma once

#include <cgnslib.h>

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "core/dimensions.hpp"
#include "core/jagged.hpp"
#include "core/vec3.hpp"

namespace aeroheat {

struct CgnsField {
  std::string name;
  Dimensions dimensions;
};

/// A new CGNS file with one base and one unstructured zone, in SI. Calls throw RunError.
class CgnsFile {
 public:
  static constexpr int base = 1;
  static constexpr int zone = 1;
  static constexpr int longest_name = 32;

  CgnsFile(const std::filesystem::path& path, int cell_dimension, const std::string& zone_name, int nodes, int cells);
  CgnsFile(const CgnsFile&) = delete;
  CgnsFile& operator=(const CgnsFile&) = delete;
  ~CgnsFile();

  int handle() const { return handle_; }
  /// For the status of any cg_ call.
  void check(int status) const;
  [[noreturn]] void fail(std::string_view cause) const;
  void require_finite(const std::string& name, const std::vector<float>& values) const;

  /// Nodes, elements and values may be put in pieces; `first` counts from 0, in the zone.
  void put_nodes(std::span<const Vec3> nodes, int first = 0);
  /// Adds a section of one element type, numbered after those before it. Nodes count from 0.
  void add_section(const std::string& name, CGNS_ENUMT(ElementType_t) type, std::span<const int> nodes);
  /// Likewise, to be filled by `put_elements`; returns its number.
  int reserve_section(const std::string& name, CGNS_ENUMT(ElementType_t) type, int elements);
  void put_elements(int section, CGNS_ENUMT(ElementType_t) type, std::span<const int> nodes, int first);
  /// As `add_section`, for NGON_n, whose rows are nodes, or NFACE_n, whose rows are signed faces. Both count from 1.
  void add_poly_section(const std::string& name, CGNS_ENUMT(ElementType_t) type, const Jagged<int>& rows);
  int elements() const { return elements_; }
  int add_solution(const std::string& name, CGNS_ENUMT(GridLocation_t) location);
  /// Refuses values that are not finite.
  void add_field(int solution, const CgnsField& field, const std::vector<float>& values);
  /// Whether the file is HDF5, in which `PackedArrays` can fill the fields that `reserve_field` leaves empty.
  bool can_pack() const;
  /// `solution` is its path from the root.
  void reserve_field(const std::string& solution, const CgnsField& field);
  void put_field(int solution, const CgnsField& field, const std::vector<float>& values, int first);
  void describe(const std::string& name, const std::string& text);
  /// Reports what the destructor would have to hide.
  void close();

 private:
  void state_dimensions(const char* holder_label, int holder, const std::string& array,
                        const Dimensions& dimensions) const;

  std::string path_;
  int handle_ = -1;
  int elements_ = 0;
};

}  // namespace aeroheat

#include "io/results/cgns_file.hpp"

#include <cgns_io.h>
#include <fmt/format.h>

#include <dlfcn.h>
#include <array>
#include <utility>

#include "core/errors.hpp"
#include "core/numerics.hpp"
#include "core/system/shared_files.hpp"
#include "io/results/version.hpp"

namespace aeroheat {
namespace {

std::vector<cgsize_t> counted_from_one(std::span<const int> nodes) {
  std::vector<cgsize_t> numbers(nodes.size());
  std::ranges::transform(nodes, numbers.begin(), [](int node) { return node + 1; });
  return numbers;
}

std::array<double, 5> exponents_of(const Dimensions& dimensions) {
  const auto [mass, length, time, temperature] = dimensions;
  return {1.0 * mass, 1.0 * length, 1.0 * time, 1.0 * temperature, 0};
}

int elements_in(const CgnsFile& file, CGNS_ENUMT(ElementType_t) type, std::span<const int> nodes) {
  int corners = 0;
  file.check(cg_npe(type, &corners));
  return count(nodes) / corners;
}

/// CGNS 3.4.1 went back to a size before each row. It calls itself 3.4.0, so only the missing function tells.
template <class Type>
int write_rows(int file, const char* name, Type type, cgsize_t first, const Jagged<int>& rows) {
  const cgsize_t last = first + rows.size() - 1;
  std::vector<cgsize_t> numbers;
  int index = 0;
  if constexpr (requires { cg_poly_section_write(0, 0, 0, name, type, 0, 0, 0, nullptr, nullptr, nullptr); }) {
    numbers.assign(rows.items().begin(), rows.items().end());
    const std::vector<cgsize_t> offsets(rows.starts().begin(), rows.starts().end());
    return cg_poly_section_write(file, CgnsFile::base, CgnsFile::zone, name, type, first, last, 0, numbers.data(),
                                 offsets.data(), &index);
  } else {
    for (int row = 0; row < rows.size(); ++row) {
      numbers.push_back(count(rows[row]));
      numbers.insert(numbers.end(), rows[row].begin(), rows[row].end());
    }
    return cg_section_write(file, CgnsFile::base, CgnsFile::zone, name, type, first, last, 0, numbers.data(), &index);
  }
}

/// The library copies a label's and a type's whole field, wherever the text ends.
double new_node(const CgnsFile& file, double parent, const std::string& name, std::string label, std::string type,
                cgsize_t length = 0, const void* values = nullptr) {
  label.resize(CGIO_MAX_LABEL_LENGTH);
  type.resize(CGIO_MAX_LABEL_LENGTH);
  int handle = 0;
  double node = 0;
  file.check(cg_get_cgio(file.handle(), &handle));
  file.check(cgio_new_node(handle, parent, name.c_str(), label.c_str(), type.c_str(), length > 0 ? 1 : 0, &length,
                           values, &node));
  return node;
}

/// As `prepare_hdf5`, for the library's own HDF5, which on Debian is another than ours.
void keep_hdf5_from_closing_at_exit() {
  Dl_info cgns{};
  void* library =
      dladdr(reinterpret_cast<void*>(&cg_open), &cgns) != 0 ? dlopen(cgns.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  if (library == nullptr) return;
  if (void* function = dlsym(library, "H5dont_atexit")) reinterpret_cast<int (*)()>(function)();
  dlclose(library);
}

}  // namespace

CgnsFile::CgnsFile(const std::filesystem::path& path, int cell_dimension, const std::string& zone_name, int nodes,
                   int cells)
    : path_(file_drafted_in(path).string()) {
  keep_hdf5_from_closing_at_exit();
  check(cg_open(path.c_str(), CG_MODE_WRITE, &handle_));
  int index = 0;
  check(cg_base_write(handle_, "Base", cell_dimension, 3, &index));
  check(cg_goto(handle_, base, "end"));
  check(cg_dataclass_write(CGNS_ENUMV(Dimensional)));
  check(cg_units_write(CGNS_ENUMV(Kilogram), CGNS_ENUMV(Meter), CGNS_ENUMV(Second), CGNS_ENUMV(Kelvin),
                       CGNS_ENUMV(Radian)));
  describe("AeroheatVersion", std::string(program_version()));
  describe("AeroheatFormatVersion", std::to_string(results_format_version));

  const std::array<cgsize_t, 3> size{nodes, cells, 0};
  check(cg_zone_write(handle_, base, zone_name.c_str(), size.data(), CGNS_ENUMV(Unstructured), &index));
}

void CgnsFile::put_nodes(std::span<const Vec3> nodes, int first) {
  const cgsize_t lowest = first + 1;
  const cgsize_t highest = first + count(nodes);
  int index = 0;
  std::vector<double> values(nodes.size());
  for (const auto& [name, axis] :
       {std::pair{"CoordinateX", &Vec3::x}, {"CoordinateY", &Vec3::y}, {"CoordinateZ", &Vec3::z}}) {
    std::ranges::transform(nodes, values.begin(), axis);
    check(cg_coord_partial_write(handle_, base, zone, CGNS_ENUMV(RealDouble), name, &lowest, &highest, values.data(),
                                 &index));
    if (first == 0) state_dimensions("GridCoordinates_t", 1, name, si::length);
  }
}

// By name: a partial write into an array that exists does not return its index.
void CgnsFile::state_dimensions(const char* holder_label, int holder, const std::string& array,
                                const Dimensions& dimensions) const {
  check(cg_goto(handle_, base, "Zone_t", zone, holder_label, holder, array.c_str(), 0, "end"));
  if (dimensions == Dimensions{}) return check(cg_dataclass_write(CGNS_ENUMV(NondimensionalParameter)));
  check(cg_exponents_write(CGNS_ENUMV(RealDouble), exponents_of(dimensions).data()));
}

CgnsFile::~CgnsFile() {
  if (handle_ >= 0) cg_close(handle_);
}

void CgnsFile::check(int status) const {
  if (status != CG_OK) fail(cg_get_error());
}

void CgnsFile::fail(std::string_view cause) const {
  throw RunError(fmt::format("cannot write '{}': {}; check the folder and its free space", path_, cause));
}

void CgnsFile::add_section(const std::string& name, CGNS_ENUMT(ElementType_t) type, std::span<const int> nodes) {
  const int first = elements_ + 1;
  elements_ += elements_in(*this, type, nodes);
  int index = 0;
  check(cg_section_write(handle_, base, zone, name.c_str(), type, first, elements_, 0, counted_from_one(nodes).data(),
                         &index));
}

int CgnsFile::reserve_section(const std::string& name, CGNS_ENUMT(ElementType_t) type, int elements) {
  int section = 0;
  check(cg_section_partial_write(handle_, base, zone, name.c_str(), type, elements_ + 1, elements_ + elements, 0,
                                 &section));
  elements_ += elements;
  return section;
}

void CgnsFile::put_elements(int section, CGNS_ENUMT(ElementType_t) type, std::span<const int> nodes, int first) {
  check(cg_elements_partial_write(handle_, base, zone, section, first + 1, first + elements_in(*this, type, nodes),
                                  counted_from_one(nodes).data()));
}

void CgnsFile::add_poly_section(const std::string& name, CGNS_ENUMT(ElementType_t) type, const Jagged<int>& rows) {
  const int first = elements_ + 1;
  elements_ += rows.size();
  check(write_rows(handle_, name.c_str(), type, first, rows));
}

int CgnsFile::add_solution(const std::string& name, CGNS_ENUMT(GridLocation_t) location) {
  int solution = 0;
  check(cg_sol_write(handle_, base, zone, name.c_str(), location, &solution));
  return solution;
}

void CgnsFile::require_finite(const std::string& name, const std::vector<float>& values) const {
  if (!std::ranges::all_of(values, [](float value) { return std::isfinite(value); })) {
    throw RunError(fmt::format("{} is not finite everywhere, so '{}' is not written", name, path_));
  }
}

void CgnsFile::put_field(int solution, const CgnsField& field, const std::vector<float>& values, int first) {
  require_finite(field.name, values);
  const cgsize_t lowest = first + 1;
  const cgsize_t highest = first + count(values);
  int index = 0;
  check(cg_field_partial_write(handle_, base, zone, solution, CGNS_ENUMV(RealSingle), field.name.c_str(), &lowest,
                               &highest, values.data(), &index));
  if (first == 0) state_dimensions("FlowSolution_t", solution, field.name, field.dimensions);
}

void CgnsFile::add_field(int solution, const CgnsField& field, const std::vector<float>& values) {
  require_finite(field.name, values);
  int index = 0;
  check(
      cg_field_write(handle_, base, zone, solution, CGNS_ENUMV(RealSingle), field.name.c_str(), values.data(), &index));
  state_dimensions("FlowSolution_t", solution, field.name, field.dimensions);
}

bool CgnsFile::can_pack() const {
  int type = 0;
  check(cg_get_file_type(handle_, &type));
  return type == CG_FILE_HDF5;
}

void CgnsFile::reserve_field(const std::string& solution, const CgnsField& field) {
  int file = 0;
  double root = 0;
  double parent = 0;
  check(cg_get_cgio(handle_, &file));
  check(cgio_get_root_id(file, &root));
  check(cgio_get_node_id(file, root, solution.c_str(), &parent));
  const double node = new_node(*this, parent, field.name, "DataArray_t", "MT");
  constexpr std::string_view kind = "NondimensionalParameter";
  const std::array<double, 5> exponents = exponents_of(field.dimensions);
  const double child = field.dimensions == Dimensions{}
                           ? new_node(*this, node, "DataClass", "DataClass_t", "C1", count(kind), kind.data())
                           : new_node(*this, node, "DimensionalExponents", "DimensionalExponents_t", "R8",
                                      count(exponents), exponents.data());
  for (const double id : {child, node, parent}) cgio_release_id(file, id);
}

void CgnsFile::describe(const std::string& name, const std::string& text) {
  check(cg_goto(handle_, base, "end"));
  check(cg_descriptor_write(name.c_str(), text.c_str()));
}

void CgnsFile::close() { check(cg_close(std::exchange(handle_, -1))); }

}  // namespace aeroheat

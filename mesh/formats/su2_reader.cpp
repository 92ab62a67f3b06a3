#include "mesh/formats/su2_reader.hpp"

#include <fmt/format.h>

#include <array>

#include "core/errors.hpp"
#include "core/text.hpp"
#include "mesh/cell_layout.hpp"
#include "mesh/formats/scanner.hpp"

namespace aeroheat {
namespace {

/// By the numbers of VTK.
constexpr std::array<std::pair<long, ElementKind>, 7> su2_elements{{{3, line_kind},
                                                                    {5, triangle_kind},
                                                                    {9, quadrilateral_kind},
                                                                    {10, tetrahedron_kind},
                                                                    {12, hexahedron_kind},
                                                                    {13, prism_kind},
                                                                    {14, pyramid_kind}}};

class Su2Parser {
 public:
  Su2Parser(std::string_view text, const std::string& source, std::optional<Share> share = {})
      : scanner_(text, source), share_(share) {}

  RawMesh parse() && {
    bool is_in_other_section = false;  // Such as a box for shape design.
    while (!scanner_.at_end()) {
      const std::string_view line = scanner_.next_line();
      if (line.starts_with('%')) continue;
      if (line.find('=') != std::string_view::npos) {
        is_in_other_section = !read_section(lower_case(scanner_.until('=')));
      } else if (!is_in_other_section) {
        scanner_.fail("expected a keyword such as 'NPOIN='; the count before it is wrong, so export the file again");
      }
    }
    finish_zone();
    if (zones_ < stated_zones_) fail_for_lack_of("a zone");
    if (zones_ > 1 && share_) scanner_.fail("zones cannot be joined in shares");
    if (zones_ > 1) join_zones(mesh_);
    return std::move(mesh_);
  }

 private:
  /// What is known of the zone being read. Its sections may come in any order.
  struct Zone {
    int first_node = 0;
    int first_cell = 0;
    int nodes = 0;
    int markers_left = -1;
    long highest_node = -1;
    std::optional<Scanner> highest_node_line;
  };

  bool read_section(const std::string& keyword) {
    if (keyword == "nzone") {
      stated_zones_ = scanner_.integer();
    } else if (keyword == "ndime") {
      read_dimension();
    } else if (keyword == "npoin") {
      zone_.nodes += read_entries(zone_.nodes, [&] {
        next_entry();
        mesh_.nodes.push_back({scanner_.real(), scanner_.real(), mesh_.dimension == 3 ? scanner_.real() : 0});
      });
    } else if (keyword == "nelem") {
      read_entries(mesh_.cells(), [&] {
        const ElementKind kind = read_element(mesh_.dimension);
        // VTK winds a prism the other way.
        if (kind.shape == CellShape::prism)
          std::swap_ranges(corners_.begin(), corners_.begin() + 3, corners_.begin() + 3);
        mesh_.add_cell(kind.shape, corners_);
      });
    } else if (keyword == "nmark") {
      zone_.markers_left = section_size();
    } else if (keyword == "marker_tag") {
      read_marker();
    } else {
      return false;
    }
    return true;
  }

  /// Reads the share of a section, and returns the size of the whole. `earlier` entries of its kind have been read.
  template <class Read>
  int read_entries(int earlier, Read read) {
    const int size = section_size();
    if (share_ && earlier > 0) scanner_.fail("the section is repeated");
    const Slice own = share_.value_or(Share{}).of(size);
    for (int entry = 0; entry < size; ++entry) own.contains(entry) ? read() : next_entry();
    return size;
  }

  void read_dimension() {
    const long dimension = scanner_.integer();
    if (dimension < 2 || dimension > 3 || (mesh_.dimension != 0 && dimension != mesh_.dimension))
      scanner_.fail("NDIME must be 2 or 3, and the same in all zones");
    if (mesh_.dimension != 0) finish_zone();
    mesh_.dimension = static_cast<int>(dimension);
  }

  int section_size() {
    if (mesh_.dimension == 0)
      scanner_.fail("expected 'NDIME=' before this; the file is not an SU2 mesh, or is damaged");
    return scanner_.checked_count(scanner_.integer(), 3);
  }

  void next_entry() {
    while (scanner_.next_line().starts_with('%')) {
    }
  }

  ElementKind read_element(int dimension) {
    next_entry();
    const long type = scanner_.integer();
    const auto* found = std::ranges::find_if(su2_elements, [&](const auto& known) { return known.first == type; });
    if (found == su2_elements.end() || found->second.dimension != dimension)
      scanner_.fail(fmt::format("type {} is not a straight {}D element; export the file again", type, dimension));
    corners_.resize(found->second.corners);
    for (int& corner : corners_) {
      const long node = scanner_.integer();
      if (node < 0 || node >= std::numeric_limits<int>::max() - zone_.first_node)
        scanner_.fail(fmt::format("there is no node {}; export the file again", node));
      if (node > zone_.highest_node) {
        zone_.highest_node = node;
        zone_.highest_node_line = scanner_;
      }
      corner = zone_.first_node + static_cast<int>(node);
    }
    return found->second;
  }

  void read_marker() {
    const int boundary = mesh_.boundary_named(std::string(scanner_.until('%')));
    next_entry();
    if (lower_case(scanner_.until('=')) != "marker_elems")
      scanner_.fail("expected 'MARKER_ELEMS='; export the file again");
    for (int left = section_size(); left > 0; --left) {
      read_element(mesh_.dimension - 1);
      if (share_.value_or(Share{}).index == 0) mesh_.add_boundary_face(corners_, boundary);
    }
    if (zone_.markers_left > 0) --zone_.markers_left;
  }

  void finish_zone() {
    const int nodes = zone_.nodes;
    if (mesh_.cells() == zone_.first_cell) fail_for_lack_of("its cells (NELEM)");
    if (nodes == 0) fail_for_lack_of("its nodes (NPOIN)");
    if (zone_.markers_left != 0) fail_for_lack_of("markers (NMARK)");
    if (zone_.highest_node_line && zone_.highest_node >= nodes) {
      zone_.highest_node_line->fail(
          fmt::format("there is no node {}, as SU2 numbers these from 0 to {}; export the "
                      "file again",
                      zone_.highest_node, nodes - 1));
    }
    zone_ = {count(mesh_.nodes), mesh_.cells()};
    ++zones_;
  }

  [[noreturn]] void fail_for_lack_of(std::string_view what) const {
    scanner_.fail(fmt::format("the mesh lacks {}; the file is cut off, so copy or export it again", what));
  }

  Scanner scanner_;
  std::optional<Share> share_;
  RawMesh mesh_;
  Zone zone_;
  int zones_ = 0;
  long stated_zones_ = 1;
  std::vector<int> corners_;
};

}  // namespace

RawMesh read_su2(std::string_view text, const std::string& source) { return Su2Parser(text, source).parse(); }

RawMesh read_su2_share(std::string_view text, Share share) { return Su2Parser(text, "", share).parse(); }

}  // namespace aeroheat

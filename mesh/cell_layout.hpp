#pragma once

#include <vector>

#include "mesh/mesh.hpp"

// How cells are made of faces, and how faces are matched.
namespace aeroheat {

struct CellLayout {
  std::vector<std::vector<int>> faces;  ///< Wound outward.
  std::vector<int> inside_out;          ///< The order of nodes that turns the cell inside out.
};

/// For any shape but the polyhedron.
const CellLayout& layout_of(CellShape shape);

/// What an element in a file is. Its corners come first among its nodes.
struct ElementKind {
  int dimension = 0;
  int corners = 1;
  CellShape shape = CellShape::polyhedron;  ///< Not used below two dimensions.
};

inline constexpr ElementKind point_kind{0, 1};
inline constexpr ElementKind line_kind{1, 2};
inline constexpr ElementKind triangle_kind{2, 3, CellShape::triangle};
inline constexpr ElementKind quadrilateral_kind{2, 4, CellShape::quadrilateral};
inline constexpr ElementKind tetrahedron_kind{3, 4, CellShape::tetrahedron};
inline constexpr ElementKind pyramid_kind{3, 5, CellShape::pyramid};
inline constexpr ElementKind prism_kind{3, 6, CellShape::prism};
inline constexpr ElementKind hexahedron_kind{3, 8, CellShape::hexahedron};

/// Removes repeated neighbours from a face of a mesh of `dimension`; false if no area is left.
bool remove_collapsed_edges(std::vector<int>& face, int dimension);

/// Of two faces with the same nodes.
bool are_wound_alike(std::span<const int> a, std::span<const int> b);

/// For each row, the first that has the same items in any order. No row is empty, and all items are below `limit`.
std::vector<int> first_equal_rows(const Jagged<int>& rows, int limit);

}  // namespace aeroheat

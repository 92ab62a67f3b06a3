#pragma once

#include <map>
#include <optional>

#include "core/small_vector.hpp"
#include "mesh/triangles/triangle_links.hpp"

namespace aeroheat {

/// Those round one node, which seldom need the heap.
using FewIndices = SmallVector<int, 10>;

/// A manifold triangle mesh whose edges can be split, collapsed and flipped. It knows nothing of shape or size.
class EditableMesh {
 public:
  /// An edge's curve is one of these, or the number of a crease.
  static constexpr int no_curve = -1;
  static constexpr int cut_curve = -2;

  struct Node {
    Vec3 position;
    double size = 0;  ///< Wanted of its edges.
    bool is_corner = false;
    FewIndices faces;  ///< None once it is removed.
    double least_size = 0;
    bool may_be_on_curve = false;
  };
  struct Facet {
    std::array<int, 3> nodes{};
    int region = 0;
    Vec3 guide;  ///< The true surface's normal there.
    bool is_removed = false;
  };
  using Edge = std::pair<int, int>;

  std::vector<Node> nodes;
  std::vector<Facet> faces;

  void add_face(const Facet& face);
  void remove_face(int face);
  /// Renumbers the others.
  void drop_removed_faces();
  void set_curve(int a, int b, int curve);

  int curve(int a, int b) const;
  std::vector<Edge> edges() const;
  /// One on an open edge, and none if the nodes share no edge.
  FewIndices faces_on(int a, int b) const;
  FewIndices neighbours(int node) const;
  FewIndices neighbours_on_curves(int node) const;
  bool is_open(int node) const { return neighbours(node).size() > nodes[node].faces.size(); }
  int third_node(int face, int a, int b) const;
  Triangle corners(const std::array<int, 3>& triangle) const {
    return {nodes[triangle[0]].position, nodes[triangle[1]].position, nodes[triangle[2]].position};
  }

  /// Returns the new node.
  int split(int a, int b, const Vec3& position);
  /// Whether the surface stays a manifold, and keeps its curves, when `gone` merges into `kept`.
  bool can_collapse(int gone, int kept) const;
  void collapse(int gone, int kept);
  /// The two faces that would replace those on an edge, if it may be flipped.
  std::optional<std::array<Facet, 2>> flipped(int a, int b) const;

  /// With the regions as parts, and without what was removed.
  TriangleMesh compacted() const;

 private:
  std::map<Edge, int> curves_;
};

}  // namespace aeroheat

#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/errors.hpp"
#include "core/vec3.hpp"

namespace aeroheat {

enum class DeckFormat { abaqus, nastran };

enum class ElementShape { tetrahedron, wedge, hexahedron, shell, plane, ring };

/// Its corners come first, and then any nodes on its edges, in Abaqus's order; -1 stands for one that is left out.
struct Element {
  long id = 0;
  int instance = 0;
  ElementShape shape = ElementShape::shell;
  int corners = 0;
  std::vector<int> nodes;
};

struct StructuralNode {
  long id = 0;
  int instance = 0;
  Vec3 position;
};

/// A face that no other element covers, a side of a shell, or an edge of a 2D element.
struct OuterFace {
  int element = 0;
  int side = 0;              ///< As Abaqus counts them, from 1. A shell's are 1 against its normal and 2 along it.
  std::vector<int> corners;  ///< Their normal points out; an edge has the element on its left.
  std::vector<int> middles;  ///< After each corner, or -1.
};

/// What a name stands for: any of elements, nodes and faces.
struct MeshGroup {
  std::set<int> elements;
  std::set<int> nodes;
  std::set<std::pair<int, int>> sides;  ///< An element and its side.

  bool holds(const OuterFace& face) const;
};

/// A finite-element model, in its file's own frame and unit.
struct StructuralMesh {
  DeckFormat format = DeckFormat::abaqus;
  std::vector<StructuralNode> nodes;
  std::vector<Element> elements;
  std::vector<std::string> instances{""};   ///< As they go before a number: "Part-1-1.".
  std::map<std::string, MeshGroup> groups;  ///< By lower-case name; in Nastran, by the number of a property.
  std::map<std::string, int> left_out;      ///< How many elements of each type that takes no loads.
  std::optional<double> absolute_zero;      ///< If the deck states it.
  bool has_stefan_boltzmann = false;
  std::vector<std::filesystem::path> files;  ///< That it was read from.
  long highest_id = 0;                       ///< Of anything in a Nastran deck.

  bool is_two_dimensional() const { return elements.front().shape >= ElementShape::plane; }
};

/// By its suffix: .inp, or one of Nastran's. Throws InputError.
DeckFormat deck_format_of(const std::filesystem::path& path);
/// With at least one element. The deck may include the file of `loads`, which need not be there yet. Throws InputError.
StructuralMesh read_structural_mesh(const std::filesystem::path& path, const std::filesystem::path& loads = {});

std::vector<OuterFace> outer_faces(const StructuralMesh& mesh);

}  // namespace aeroheat

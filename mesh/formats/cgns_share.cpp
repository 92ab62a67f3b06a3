#include <fmt/format.h>

#include <limits>

#include "core/errors.hpp"
#include "mesh/formats/cgns_zone.hpp"

namespace aeroheat {
namespace {

int checked_cgns_count(const CgnsNode& node, long number, int factor = 1) {
  if (number < 0 || number > std::numeric_limits<int>::max() / factor) refuse_cgns_node(node, "has a wrong size");
  return static_cast<int>(number);
}

CgnsNode& cgns_child(CgnsNode& node, std::string_view name) {
  const auto found = std::ranges::find(node.children, name, &CgnsNode::name);
  if (found == node.children.end()) refuse_cgns_node(node, fmt::format("has no {}", name));
  return *found;
}

struct PlainSection {
  CgnsNode* node;
  long first;
  int size;
  int nodes;  ///< Of each element.
  bool has_cells;
};

/// In the order of their elements.
std::vector<PlainSection> plain_sections(CgnsNode& zone) {
  std::vector<PlainSection> sections;
  for (CgnsNode& node : zone.children) {
    if (node.label != "Elements_t") continue;
    const std::vector<long>& range = cgns_child(node, "ElementRange").integers;
    const auto element = node.integers.empty() ? std::nullopt : plain_cgns_element(node.integers[0]);
    if (!element || range.size() != 2) refuse_cgns_node(node, "has no one type of element");
    const long size = 1L + checked_cgns_count(node, range[1]) - checked_cgns_count(node, range[0]);
    sections.push_back({&node, range[0], checked_cgns_count(node, size, element->second), element->second,
                        element->first.dimension == 3});
  }
  std::ranges::sort(sections, {}, &PlainSection::first);
  return sections;
}

}  // namespace

CgnsNode fill_cgns_zone(const std::filesystem::path& path, const CgnsNode& base, double version, Share share) {
  const auto zones = base.labelled("Zone_t");
  // Version 3.0 numbers the types of element otherwise.
  if (base.integers[0] != 3 || zones.size() != 1 || zones[0]->text_of("ZoneType") != "Unstructured" ||
      zones[0]->integers.size() < 2 || (version > 2.999 && version < 3.099))
    refuse_cgns_node(base, "cannot be read in shares");
  CgnsNode zone = *zones[0];
  std::vector<CgnsSlice> slices;
  std::vector<CgnsNode*> arrays;
  const auto ask_for = [&](CgnsNode& holder, std::string_view name, int length, Slice values) {
    slices.push_back({fmt::format("/{}/{}/{}/{}", base.name, zone.name, holder.name, name), length, values});
    arrays.push_back(&cgns_child(holder, name));
  };
  const int nodes = checked_cgns_count(zone, zone.integers[0]);
  for (const char* name : {"CoordinateX", "CoordinateY", "CoordinateZ"})
    ask_for(cgns_child(zone, "GridCoordinates"), name, nodes, share.of(nodes));

  const std::vector<PlainSection> sections = plain_sections(zone);
  long cells = 0;
  for (const PlainSection& section : sections) cells += section.has_cells ? section.size : 0;
  if (cells < zone.integers[1]) refuse_cgns_node(zone, "counts more cells than it holds");
  const Slice own = share.of(checked_cgns_count(zone, cells));
  zone.integers[1] = own.size;
  for (int passed = 0; const PlainSection& section : sections) {
    const Slice kept =
        section.has_cells ? own.within({passed, section.size}) : Slice{0, share.index == 0 ? section.size : 0};
    if (section.has_cells) passed += section.size;
    cgns_child(*section.node, "ElementRange").integers = {section.first + kept.first, section.first + kept.end() - 1};
    ask_for(*section.node, "ElementConnectivity", section.size * section.nodes,
            {kept.first * section.nodes, kept.size * section.nodes});
  }

  for (int slice = 0; CgnsNode & values : read_cgns_slices(path, slices)) {
    arrays[slice]->integers = std::move(values.integers);
    arrays[slice++]->reals = std::move(values.reals);
  }
  return zone;
}

}  // namespace aeroheat

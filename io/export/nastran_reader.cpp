#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "io/export/deck_readers.hpp"

namespace aeroheat {
namespace {

/// An entry of the bulk data, with its continuations.
struct BulkCard {
  DeckLine line;
  std::string name;  ///< In lower case.
  std::vector<std::string> fields;

  std::string_view field(int k) const { return k < count(fields) ? fields[k] : std::string_view(); }
  long integer(int k, long otherwise = 0) const { return field(k).empty() ? otherwise : line.integer(field(k)); }
  Vec3 vector(int k) const { return {line.real(field(k)), line.real(field(k + 1)), line.real(field(k + 2))}; }
};

/// The line's first field, and its 8 fields of data, or 4 if they are large.
std::vector<std::string> bulk_fields(const DeckLine& line, std::string_view text) {
  constexpr int width = 8;
  std::vector<std::string> fields;
  std::string spaced;
  const bool is_free = text.substr(0, 72).find(',') != std::string_view::npos;
  for (const char letter : text)
    spaced.append(letter == '\t' ? width - spaced.size() % width : 1, letter == '\t' ? ' ' : letter);
  const auto column = [&](std::size_t first, std::size_t size) {
    return std::string(trimmed(std::string_view(spaced).substr(std::min(first, spaced.size()), size)));
  };
  fields.push_back(is_free ? column(0, spaced.find(',')) : column(0, width));
  const int slots = fields[0].starts_with('*') || fields[0].ends_with('*') ? 4 : 8;
  const std::vector<std::string_view> words = split(text, ',');
  for (int k = 0; k < slots && !is_free; ++k) fields.push_back(column(width + k * 64 / slots, 64 / slots));
  // The tenth field marks a continuation, unless the line simply runs on.
  const bool runs_on = count(words) > slots + 2 ||
                       (count(words) == slots + 2 && trimmed(words.back()).find_first_of("0123456789.-") == 0);
  for (int k = 1; is_free && k < (runs_on ? count(words) : std::min(count(words), slots + 1)); ++k)
    fields.emplace_back(trimmed(words[k]));
  if (fields[0].starts_with('=')) line.fail("replicated entries are not read; export the deck with each written out");
  fields.resize(1 + slots * std::max(1, (count(fields) + slots - 2) / slots));
  return fields;
}

std::string statement_of(const DeckLine& line) { return lower_case(trimmed(line.text.substr(0, line.text.find('$')))); }

/// Returns false once the data has ended.
bool add_cards(DeckFiles& files, const std::vector<DeckLine>& lines, int depth, std::vector<BulkCard>& cards) {
  const auto begins = [](const DeckLine& line) {
    const std::string statement = statement_of(line);
    return statement.starts_with("begin") && statement.ends_with("bulk");
  };
  const auto begin = std::ranges::find_if(lines, begins);
  for (auto line = begin == lines.end() ? lines.begin() : begin + 1; line != lines.end(); ++line) {
    const std::string statement = statement_of(*line);
    if (statement.empty()) continue;
    if (statement.starts_with("enddata")) return false;
    if (statement.starts_with("begin"))
      line->fail("superelements and modules are not read; export the structure as one deck");
    if (statement.starts_with("include")) {
      const DeckLine first = *line;
      std::string name(trimmed(line->text.substr(0, line->text.find('$'))).substr(7));
      while (std::ranges::count(name, '\'') == 1 && line + 1 != lines.end()) name += trimmed((++line)->text);
      if (!add_cards(files, files.include(name, first, depth), depth + 1, cards)) return false;
      continue;
    }
    std::vector<std::string> fields = bulk_fields(*line, line->text.substr(0, line->text.find('$')));
    std::string name = lower_case(fields[0]);
    if (!name.empty() && name[0] != '+' && name[0] != '*') {
      std::erase(name, '*');
      cards.push_back({*line, std::string(trimmed(name))});
    }
    if (!cards.empty()) cards.back().fields.insert(cards.back().fields.end(), fields.begin() + 1, fields.end());
  }
  return true;
}

/// The CORD2R, CORD2C and CORD2S systems of a deck.
class BulkFrames {
 public:
  explicit BulkFrames(const std::vector<BulkCard>& cards) {
    for (const BulkCard& card : cards) {
      if (card.name == "cord2r" || card.name == "cord2c" || card.name == "cord2s") cards_[card.integer(0)] = &card;
    }
  }

  Vec3 to_basic(const Vec3& given, long id, const DeckLine& user, int depth = 0) {
    if (id == 0) return given;
    if (!cards_.contains(id) || depth > count(cards_))
      user.fail(
          fmt::format("coordinate system {} is no CORD2R, CORD2C or CORD2S that leads back to the basic one; "
                      "export the nodes in the basic system",
                      id));
    const BulkCard& card = *cards_.at(id);
    if (!frames_.contains(id)) {
      const auto point = [&](int k) { return to_basic(card.vector(k), card.integer(1), card.line, depth + 1); };
      const Vec3 z = unit(point(5) - point(2));
      const Vec3 x = unit(tangential(point(8) - point(2), z));
      if (norm(cross(z, x)) < 0.5) card.line.fail("these three points lie on one line; correct them");
      frames_[id] = {point(2), {x, cross(z, x), z}};
    }
    const double second = radians(given.y);
    const double third = radians(given.z);
    Vec3 local = given;
    if (card.name == "cord2c") local = {given.x * std::cos(second), given.x * std::sin(second), given.z};
    if (card.name == "cord2s")
      local = given.x * Vec3{std::sin(second) * std::cos(third), std::sin(second) * std::sin(third), std::cos(second)};
    return frames_[id].first + transposed_times(frames_[id].second, local);
  }

 private:
  std::map<long, const BulkCard*> cards_;
  std::map<long, std::pair<Vec3, Mat3>> frames_;
};

struct BulkElement {
  std::string_view name;
  ElementShape shape;
  int corners;
  std::string_view middles;  ///< For each of Abaqus's nodes on edges, the place of Nastran's, from 'a'.
};

constexpr auto bulk_elements = std::to_array<BulkElement>({{"ctetra", ElementShape::tetrahedron, 4, "abcdef"},
                                                           {"cpenta", ElementShape::wedge, 6, "abcghidef"},
                                                           {"chexa", ElementShape::hexahedron, 8, "abcdijklefgh"},
                                                           {"ctria3", ElementShape::shell, 3, ""},
                                                           {"ctriar", ElementShape::shell, 3, ""},
                                                           {"ctria6", ElementShape::shell, 3, "abc"},
                                                           {"cquad4", ElementShape::shell, 4, ""},
                                                           {"cquadr", ElementShape::shell, 4, ""},
                                                           {"cquad8", ElementShape::shell, 4, "abcd"}});

Element element_in(const BulkCard& card, const BulkElement& type, const std::unordered_map<long, int>& places) {
  Element element{card.integer(0), 0, type.shape, type.corners};
  const auto add = [&](int place, bool is_needed) {
    const long id = card.integer(2 + place);
    if (!places.contains(id) && (is_needed || id != 0)) {
      card.line.fail(id == 0 ? "this element lacks a corner; check its continuation line"
                             : fmt::format("there is no GRID {}; give the file that has the nodes too", id));
    }
    element.nodes.push_back(places.contains(id) ? places.at(id) : -1);
  };
  for (int corner = 0; corner < type.corners; ++corner) add(corner, true);
  for (const char letter : type.middles) add(type.corners + letter - 'a', false);
  return element;
}

}  // namespace

StructuralMesh read_nastran(const std::filesystem::path& path, DeckFiles& files) {
  std::vector<BulkCard> cards;
  add_cards(files, files.open(path), 1, cards);
  StructuralMesh mesh{.format = DeckFormat::nastran};
  BulkFrames frames(cards);
  const auto defaults = std::ranges::find(cards, "grdset", &BulkCard::name);
  const long usual_frame = defaults != cards.end() ? defaults->integer(1) : 0;
  std::unordered_map<long, int> places;
  for (const BulkCard& card : cards) {
    for (int k = 0; k < (card.name == "spoint" ? count(card.fields) : 1); ++k)
      mesh.highest_id = std::max(mesh.highest_id, std::atol(std::string(card.field(k)).c_str()));
    if (card.name == "param" && lower_case(card.field(0)) == "tabs")
      mesh.absolute_zero = -card.line.real(card.field(1));
    if (card.name == "param" && lower_case(card.field(0)) == "sigma") mesh.has_stefan_boltzmann = true;
    if (card.name != "grid" || !places.emplace(card.line.integer(card.field(0)), count(mesh.nodes)).second) continue;
    mesh.nodes.push_back(
        {card.integer(0), 0, frames.to_basic(card.vector(2), card.integer(1, usual_frame), card.line)});
  }
  for (const BulkCard& card : cards) {
    const auto* type = std::ranges::find(bulk_elements, card.name, &BulkElement::name);
    for (const std::string_view other : {"cpyra", "cshear", "cquad", "ctria", "cplst", "cbar", "cbeam", "crod"}) {
      if (type == bulk_elements.end() && card.name.starts_with(other)) ++mesh.left_out[card.name];
    }
    if (type == bulk_elements.end()) continue;
    mesh.groups[std::to_string(card.integer(1, card.integer(0)))].elements.insert(count(mesh.elements));
    mesh.elements.push_back(element_in(card, *type, places));
  }
  return mesh;
}

}  // namespace aeroheat

#include "solver/viscous/line_layout.hpp"

#include <map>

namespace aeroheat {
namespace {

/// A cell is thin below this share of its width. Its pseudo-time step is that of a cell of this shape.
constexpr double thin_share = 0.1;

struct Seat {
  int row = 0;
  int lane = 0;
  int below = -1;
  int above = -1;
};

/// Lines of about one length go together, so that few lanes are idle.
std::vector<Seat> seat_lines(const Grid& grid, const Jagged<int>& lines, LineLayout& layout) {
  std::map<int, std::vector<int>, std::greater<>> by_length;
  for (int line = 0; line < lines.size(); ++line)
    by_length[nearest_int(6 * std::log(count(lines[line])))].push_back(line);
  LineRow idle;
  idle.cells.fill(grid.slots - 1);
  std::vector<Seat> seats(grid.owned);
  for (const auto& [length, alike] : by_length) {
    const int batches = (count(alike) + cell_batch - 1) / cell_batch;
    for (int batch = 0; batch < batches; ++batch) {
      const int first = layout.first_rows.back();
      for (int lane = 0; lane * batches + batch < count(alike); ++lane) {
        const auto cells = lines[alike[lane * batches + batch]];
        layout.rows.resize(std::max(count(layout.rows), first + count(cells)), idle);
        for (int k = 0; k < count(cells); ++k) {
          layout.rows[first + k].cells[lane] = cells[k];
          seats[cells[k]] = {first + k, lane, k > 0 ? cells[k - 1] : -1, k + 1 < count(cells) ? cells[k + 1] : -1};
        }
      }
      layout.first_rows.push_back(count(layout.rows));
    }
  }
  return seats;
}

/// Gives the first cell of each line the wall or mirror that it stands on, as the slot below it.
void find_feet(const Grid& grid, std::vector<Seat>& seats) {
  std::vector<Vec3> upward(grid.owned);
  std::vector<std::uint8_t> is_mirror(grid.slots, 0);
  for (const BoundaryFace& face : grid.symmetry) is_mirror[face.ghost] = 1;
  for_each_side(grid, [&](const CellSide& side) {
    if (side.other == seats[side.cell].above) upward[side.cell] = side.normal;
  });
  for_each_side(grid, [&](const CellSide& side) {
    const bool is_closed = side.other >= grid.slots || is_mirror[side.other] != 0;
    if (is_closed && seats[side.cell].below < 0 && dot(side.normal, upward[side.cell]) < -0.9)
      seats[side.cell].below = side.other;
  });
}

}  // namespace

Jagged<int> lines_downwind(const Grid& grid, const Vec3& wind) {
  Jagged<int> lines = grid.lines;
  std::vector<std::uint8_t> is_in_line(grid.owned, 0);
  for (const int cell : lines.items()) is_in_line[cell] = 1;
  for (int cell = 0; cell < grid.owned; ++cell) {
    if (is_in_line[cell] == 0) lines.push_back(std::array{cell});
  }
  std::vector<std::pair<double, int>> order(lines.size());
  for (int line = 0; line < lines.size(); ++line) order[line] = {dot(grid.centres[lines[line].front()], wind), line};
  std::ranges::sort(order);
  Jagged<int> sorted;
  for (const auto& [place, line] : order) sorted.push_back(lines[line]);
  return sorted;
}

LineLayout::LineLayout(const Grid& grid, const Vec3& wind) {
  std::vector<Seat> seats = seat_lines(grid, lines_downwind(grid, wind), *this);
  find_feet(grid, seats);
  const auto is_side = [&](const CellSide& side) {
    return side.other != seats[side.cell].below && side.other != seats[side.cell].above && side.area > 0;
  };
  first_sides.assign(rows.size() + 1, 0);
  std::vector<int> faces(grid.owned, 0);
  std::vector<float> side_areas(grid.owned, 0);
  for_each_side(grid, [&](const CellSide& side) {
    if (!is_side(side)) return;
    int& most = first_sides[seats[side.cell].row + 1];
    most = std::max(most, ++faces[side.cell]);
    side_areas[side.cell] += side.area;
  });
  std::partial_sum(first_sides.begin(), first_sides.end(), first_sides.begin());
  sides.assign(first_sides.back(), {{}, LinkRow::empty(grid)});
  for_each_side(grid, [&](const CellSide& side) {
    const auto& [index, lane, below, above] = seats[side.cell];
    const bool is_wall = side.other >= grid.slots;
    if (is_side(side)) {
      SideRow& row = sides[first_sides[index] + --faces[side.cell]];
      row.link.set(lane, side.other, side.normal, side.area);
      row.conductance[lane] = (is_wall ? -side.area : side.area) * side.closeness;
    } else if (side.other == below && side.area > 0) {
      LineRow& row = rows[index];
      for (int axis = 0; const double component : {side.normal.x, side.normal.y, side.normal.z})
        row.upward[axis++][lane] = static_cast<float>(-component);
      row.area[lane] = side.area;
      row.conductance[lane] = is_wall || side.is_across ? side.area * side.closeness : 0;
      row.thinness[lane] = static_cast<float>(std::min(1.0, side_areas[side.cell] / (2 * thin_share * side.area)));
    }
  });
  for (int cell = 0; cell < count(grid.planar_areas); ++cell)
    rows[seats[cell].row].planar_area[seats[cell].lane] = grid.planar_areas[cell];
}

}  // namespace aeroheat

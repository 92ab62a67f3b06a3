#include "solver/cell_links.hpp"

#include <numeric>

namespace aeroheat {

LinkRow LinkRow::empty(const Grid& grid) {
  LinkRow row;
  std::iota(row.others.begin(), row.others.end(), linked_slots(grid) - cell_batch);
  return row;
}

void LinkRow::set(int lane, int other, const Vec3& outward, float face_area) {
  others[lane] = other;
  for (int axis = 0; const double component : {outward.x, outward.y, outward.z})
    normal[axis++][lane] = static_cast<std::int16_t>(normal_scale * component);
  area[lane] = face_area;
}

CellLinks::CellLinks(const Grid& grid) : starts((grid.owned + cell_batch - 1) / cell_batch + 1, 0) {
  std::vector<int> faces(grid.owned, 0);
  for_each_side(grid, [&](const CellSide& side) {
    int& most = starts[side.cell / cell_batch + 1];
    most = std::max(most, ++faces[side.cell]);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  rows.assign(starts.back(), LinkRow::empty(grid));
  for_each_side(grid, [&](const CellSide& side) {
    rows[starts[side.cell / cell_batch] + --faces[side.cell]].set(side.cell % cell_batch, side.other, side.normal,
                                                                  side.area);
  });
}

}  // namespace aeroheat

#pragma once

#include <limits>
#include <span>
#include <vector>

#include "mesh/geometry.hpp"

namespace aeroheat {

/// The box round some points, with a margin on all sides.
Box box_round(std::initializer_list<Vec3> points, double margin = 0);

/// Whether the segment from `from` to `from + way` meets the box.
bool passes_through(const Box& box, const Vec3& from, const Vec3& way);

/// A hierarchy of bounding boxes, for finding the items near a point or a region.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Box>& boxes);

  /// The item with the least `cost`, or -1 if none is under `limit`. No cost may be below the distance to the item's
  /// box.
  template <class Cost>
  int cheapest(const Vec3& point, Cost cost, double limit = std::numeric_limits<double>::infinity()) const {
    std::pair best{limit, -1};
    if (!branches_.empty()) descend(0, point, cost, best);
    return best.second;
  }

  /// Calls `visit` on each item whose box meets `region`.
  template <class Visit>
  void for_each_in(const Box& region, Visit visit, int index = 0) const {
    if (branches_.empty()) return;
    const auto& [box, item, second] = branches_[index];
    if (box.low.x > region.high.x || box.low.y > region.high.y || box.low.z > region.high.z ||
        box.high.x < region.low.x || box.high.y < region.low.y || box.high.z < region.low.z)
      return;
    if (item >= 0) return visit(item);
    for_each_in(region, visit, index + 1);
    for_each_in(region, visit, second);
  }

  /// Whether `accept` holds for any item whose box `meets`. What meets a box must meet every box round it.
  template <class Meets, class Accept>
  bool any(const Meets& meets, const Accept& accept, int index = 0) const {
    if (branches_.empty() || !meets(branches_[index].box)) return false;
    if (branches_[index].item >= 0) return accept(branches_[index].item);
    return any(meets, accept, index + 1) || any(meets, accept, branches_[index].second);
  }

 private:
  /// A leaf holds an item. Any other branch has its first child next to it.
  struct Branch {
    Box box;
    int item = -1;
    int second = -1;
  };

  int grow(const std::vector<Box>& boxes, std::span<int> items);

  template <class Cost>
  void descend(int index, const Vec3& point, Cost& cost, std::pair<double, int>& best) const {
    const Branch& branch = branches_[index];
    if (branch.item >= 0) {
      if (const double value = cost(branch.item); value < best.first) best = {value, branch.item};
      return;
    }
    const double to_first = distance_to(branches_[index + 1].box, point);
    const double to_second = distance_to(branches_[branch.second].box, point);
    const bool is_swapped = to_second < to_first;
    if (std::min(to_first, to_second) < best.first) descend(is_swapped ? branch.second : index + 1, point, cost, best);
    if (std::max(to_first, to_second) < best.first) descend(is_swapped ? index + 1 : branch.second, point, cost, best);
  }

  std::vector<Branch> branches_;
};

/// Finds the nearest of a set of points.
class PointFinder {
 public:
  explicit PointFinder(std::vector<Vec3> points);
  int nearest(const Vec3& target) const;
  const Vec3& operator[](int index) const { return points_[index]; }

 private:
  std::vector<Vec3> points_;
  BoxTree tree_;
};

}  // namespace aeroheat

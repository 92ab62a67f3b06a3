#include "structure/lateral.hpp"

#include <map>

#include "structure/ablation/column_reading.hpp"
#include "structure/taper.hpp"

namespace aeroheat {

std::vector<LateralConduction::Slab> LateralConduction::slabs_of(const WallGrid& grid) {
  std::vector<Slab> slabs;
  for (int layer = 0; layer < count(grid.layers) && grid.lateral_conduction; ++layer) {
    for (int point = grid.layers[layer].first_point; point <= grid.layers[layer].last_point; ++point) {
      if (!grid.back.is_held || point + 1 < grid.points()) slabs.push_back({point, layer});
    }
  }
  return slabs;
}

template <class Visit>
void LateralConduction::for_each_contact(const SurfaceLink& link, int from, int to, Visit visit) const {
  const WallLayout& layout = columns_.layout();
  const auto extents_of = [&](int column) {
    const std::vector<double> depths = layout.depths_of(column);
    std::vector<Vec2> extents;
    for (const auto& [point, layer] : slabs_[layout.columns[column].zone]) {
      const WallGrid::Span& span = layout.grid_of(column).layers[layer];
      extents.push_back({0.5 * (depths[std::max(point - 1, span.first_point)] + depths[point]),
                         0.5 * (depths[point] + depths[std::min(point + 1, span.last_point)])});
    }
    return extents;
  };
  const auto shape = [&](double top, double bottom) {
    const double depth = 0.5 * (top + bottom);
    return link.weight * (bottom - top) * width_at(link.across, depth) / width_at(link.along, depth);
  };
  const std::vector<Vec2> near = extents_of(from);
  const std::vector<Vec2> far = extents_of(to);
  if (layout.columns[from].zone == layout.columns[to].zone) {
    // Layers run on through changes in their thickness.
    for (int i = 0; i < count(near); ++i)
      visit(i, i, shape(0.5 * (near[i].a + far[i].a), 0.5 * (near[i].b + far[i].b)));
    return;
  }
  for (int i = 0, j = 0; i < count(near) && j < count(far); ++(near[i].b < far[j].b ? i : j)) {
    const double top = std::max(near[i].a, far[j].a);
    const double bottom = std::min(near[i].b, far[j].b);
    if (bottom - top > 1e-9 * bottom) visit(i, j, shape(top, bottom));
  }
}

template <class Visit>
void LateralConduction::for_each_point(Visit visit) const {
  for (int column = 0, unknown = 0; column < columns_.size(); ++column) {
    const auto [row, lane, batch] = columns_.place_of(column);
    for (int point = 0, points = columns_.grid_of(column).points(); point < points; ++point)
      visit(column, point, row + point, lane, unknown++);
  }
}

LateralConduction::LateralConduction(const Communicator& communicator, const Columns& columns,
                                     std::span<const SurfaceLink> links)
    : columns_(columns) {
  const WallLayout& layout = columns.layout();
  const Slice own = columns.own();
  for (const WallGrid& grid : layout.grids) slabs_.push_back(slabs_of(grid));
  std::vector<int> first_unknowns{0};
  std::vector<int> first_slabs{0};
  for (const ColumnSpec& column : layout.columns) {
    first_unknowns.push_back(first_unknowns.back() + layout.grids[column.zone].points());
    first_slabs.push_back(first_slabs.back() + count(slabs_[column.zone]));
  }
  const auto unknown_of = [&](int column, int slab) {
    return first_unknowns[column] + slabs_[layout.columns[column].zone][slab].point;
  };
  for (int column = own.first; column < own.first + own.size; ++column) {
    for (int slab = 0; slab < count(slabs_[layout.columns[column].zone]); ++slab)
      unknowns_.push_back(unknown_of(column, slab) - first_unknowns[own.first]);
  }

  const std::vector<int> first_columns = communicator.gather_to_all(std::vector{own.first});
  const auto is_own = [&](int column) { return column >= own.first && column < own.first + own.size; };
  std::vector<RemoteIndex> sources;
  std::map<int, int> copies;
  const auto first_state_of = [&](int column) {
    if (is_own(column)) return first_slabs[column] - first_slabs[own.first];
    const auto [copy, is_new] = copies.try_emplace(column, count(unknowns_) + count(sources));
    const int rank = owner_of(first_columns, column).rank;
    for (int slab = first_slabs[column]; is_new && slab < first_slabs[column + 1]; ++slab)
      sources.push_back({rank, slab - first_slabs[first_columns[rank]]});
    return copy->second;
  };

  std::vector<int> entry_rows;
  std::vector<int> entry_columns;
  const auto add_entry = [&](int row, int column) {
    entry_rows.push_back(row);
    entry_columns.push_back(column);
  };
  const auto add_bridges = [&](const SurfaceLink& link, int from, int to) {
    const int near = first_state_of(from);
    const int far = first_state_of(to);
    for_each_contact(link, from, to, [&](int i, int j, double shape) {
      bridges_.push_back({near + i, far + j, shape});
      add_entry(unknown_of(from, i), unknown_of(to, j));
      if (is_own(to)) add_entry(unknown_of(to, j), unknown_of(from, i));
    });
  };
  for (const SurfaceLink& link : links) {
    if (is_own(link.first)) {
      add_bridges(link, link.first, link.second);
    } else if (is_own(link.second)) {
      add_bridges(link, link.second, link.first);
    }
  }
  for_each_point([&](int column, int point, int, int, int own_unknown) {
    const int unknown = first_unknowns[own.first] + own_unknown;
    add_entry(unknown, unknown);
    if (columns.batch_of(column).ablation) add_entry(unknown, unknown - point);
    if (point == 0) return;
    add_entry(unknown, unknown - 1);
    add_entry(unknown - 1, unknown);
  });

  states_.resize(unknowns_.size() + sources.size());
  inflows_.resize(first_unknowns[own.first + own.size] - first_unknowns[own.first]);
  conductances_.resize(bridges_.size());
  entries_.resize(entry_rows.size());
  halo_.emplace(communicator, count(unknowns_), sources);
  solver_.emplace(communicator, count(inflows_), entry_rows, entry_columns);
}

double LateralConduction::area_of(int column) const {
  const ColumnSpec& spec = columns_.layout().columns[columns_.own().first + column];
  return spec.opposite.empty() ? spec.area : spec.area / 2;
}

void LateralConduction::fill_spare_lanes(std::span<RowBatch> rows) const {
  for (const Columns::Batch& batch : columns_.batches()) {
    for (int lane = 1; lane < batch_width && !batch.is_shadow; ++lane) {
      if (batch.columns[lane] != batch.columns[lane - 1]) continue;
      for (RowBatch& row : rows.subspan(batch.first_row, batch.rows)) row.change[lane] = row.change[lane - 1];
    }
  }
}

void LateralConduction::add_to(std::span<RowBatch> rows, const ThermalState& state,
                               std::span<const SurfaceLoad> loads) {
  const ColumnSpec* specs = columns_.layout().columns.data() + columns_.own().first;
  for (int column = 0, slab = 0; column < columns_.size(); ++column) {
    const ColumnReading reading(columns_, state, column);
    const double log_pressure = std::log(std::max(loads[column].pressure, 1e-30));
    for (const auto& [point, layer] : slabs_[specs[column].zone]) {
      states_[slab++] = {columns_.at(state.temperatures, column, point),
                         1 / std::max(reading.lateral_conductivity(layer, point, log_pressure), 1e-300)};
    }
  }
  halo_->exchange(states_);

  std::ranges::fill(inflows_, 0);
  for (int i = 0; i < count(bridges_); ++i) {
    const auto& [from, to, shape] = bridges_[i];
    conductances_[i] = 2 * shape / (states_[from].resistivity + states_[to].resistivity);
    const double heat = conductances_[i] * (states_[to].temperature - states_[from].temperature);
    inflows_[unknowns_[from]] += heat;
    if (to < count(unknowns_)) inflows_[unknowns_[to]] -= heat;
  }
  shadow_inflows_.assign(columns_.size(), 0);
  for_each_point([&](int column, int, int row, int lane, int unknown) {
    rows[row].change[lane] += inflows_[unknown] / area_of(column);
    if (!specs[column].opposite.empty()) shadow_inflows_[column] += inflows_[unknown] / specs[column].area;
  });
  fill_spare_lanes(rows);
}

// Rows times their areas make the matrix all but symmetric, which multigrid needs.
void LateralConduction::assemble(std::span<const RowBatch> rows) {
  std::vector<double> diagonal(inflows_.size(), 0);
  double* entry = entries_.data();
  for (int i = 0; i < count(bridges_); ++i) {
    for (const int slab : {bridges_[i].from, bridges_[i].to}) {
      if (slab >= count(unknowns_)) continue;
      diagonal[unknowns_[slab]] += conductances_[i];
      *entry++ = -conductances_[i];
    }
  }
  for_each_point([&](int column, int point, int row, int lane, int unknown) {
    const double area = area_of(column);
    *entry++ = area * rows[row].here[lane] + diagonal[unknown];
    if (columns_.batch_of(column).ablation) *entry++ = area * rows[row].border[lane];
    if (point == 0) return;
    *entry++ = area * rows[row].above[lane];
    *entry++ = area * rows[row - 1].below[lane];
  });
  solver_->set_matrix(entries_);
}

bool LateralConduction::eliminate(std::span<RowBatch> rows, double tolerance) {
  std::vector<double>& values = inflows_;
  for_each_point([&](int column, int, int row, int lane, int unknown) {
    values[unknown] = area_of(column) * rows[row].change[lane];
  });
  if (!solver_->solve(values, tolerance)) return false;
  for_each_point([&](int, int, int row, int lane, int unknown) { rows[row].change[lane] = values[unknown]; });
  fill_spare_lanes(rows);
  return true;
}

}  // namespace aeroheat

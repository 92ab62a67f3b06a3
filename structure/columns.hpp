#pragma once

#include <optional>
#include <span>
#include <vector>

#include "mesh/wall/surface_point.hpp"
#include "structure/ablation/ablating_batch.hpp"

namespace aeroheat {

/// The wall under one node.
struct ColumnSpec {
  int zone = 0;
  Curvature curvature;
  double area = 1;
  std::vector<double> thicknesses;  ///< Of its layers, if they are not its zone's.
  /// In a part as thin as its walls, the layer at its middle. Next to nothing is left of those behind it.
  std::optional<int> middle_layer;
  std::vector<Weight> opposite;  ///< The nodes across that middle, if heat passes it.
  bool overlaps = false;         ///< The part is thinner than its walls, which have been left whole.

  bool lacks_layer(int layer) const { return middle_layer && layer > *middle_layer; }
};

/// The whole wall, on every rank.
struct WallLayout {
  std::vector<WallGrid> grids;  ///< For each zone.
  std::vector<ColumnSpec> columns;

  bool ablates() const { return std::ranges::any_of(grids, &WallGrid::ablates); }
  const WallGrid& grid_of(int column) const { return grids[columns[column].zone]; }
  std::vector<double> depths_of(int column) const { return grid_of(column).depths_for(columns[column].thicknesses); }
};

/// A value at each point of each column, in batches.
using PointField = std::vector<Across>;

/// Per unit of outer area. Where the wall ablates, the energies and their powers go on past the points, with the
/// amounts of each AblatingBatch and their rates, so that one scheme advances both.
struct ThermalState {
  PointField temperatures;
  PointField energies;
  PointField powers;             ///< The rate of change of the energies.
  std::vector<FaceHeat> faces;   ///< For each column.
  std::vector<MassLoss> losses;  ///< Likewise, if any zone ablates.
};

/// What a batch's linearisation leaves besides its rows.
struct BatchWork {
  FaceHeatBatch faces{};
  AblationWork ablation;
  PointField border_response;
  PointField middle_response;  ///< Of a shadow's points, to a unit of heat at the middle.
  Across from_shadow{};        ///< The heat that a column takes in there.
};

/// A state is sought with energies = `base` + `step` x powers. A step of 0 asks for the powers of the base.
struct TimeStage {
  const PointField& base;
  double step = 0;
};

/// The error of a step in energy: `values`, and `weight` times the powers that are being solved for.
struct StepError {
  PointField& values;
  double weight = 0;
};

/// A rank's columns, each conducting along its own normal. Those of one zone are solved in batches.
///
/// A column that has an opposite is joined at its back to a shadow: a copy of that side's column, under that side's
/// heating. So each side solves the whole thickness for itself, and their nodes need not face each other.
class Columns {
 public:
  struct Batch {
    int zone = 0;
    int first_row = 0;
    int rows = 0;
    std::array<int, batch_width> columns{};  ///< The last is repeated to fill the lanes.
    std::optional<AblatingBatch> ablation;
    int first_amount = 0;     ///< Its row in the energies.
    bool has_shadow = false;  ///< Which is the next batch, and has the same `columns`.
    bool is_shadow = false;
    std::array<int, batch_width> middles{};  ///< The points at which the two are joined.
  };
  /// Where a column's first point lies in a PointField.
  struct Place {
    int row = 0;
    int lane = 0;
    int batch = 0;
  };

  /// Columns count from the start of `own`.
  Columns(const WallLayout& layout, Slice own);

  int size() const { return own_.size; }
  int rows() const { return count(cells_); }
  /// With the amounts.
  int state_rows() const { return state_rows_; }
  Slice own() const { return own_; }
  const WallLayout& layout() const { return layout_; }
  const WallGrid& grid_of(int column) const { return layout_.grid_of(own_.first + column); }
  const std::vector<Batch>& batches() const { return batches_; }
  Place place_of(int column) const { return places_[column]; }
  const Batch& batch_of(int column) const { return batches_[places_[column].batch]; }

  double at(const PointField& field, int column, int point) const {
    return field[places_[column].row + point][places_[column].lane];
  }
  double front(const PointField& field, int column) const { return at(field, column, 0); }
  double back(const PointField& field, int column) const { return at(field, column, grid_of(column).points() - 1); }
  std::vector<double> fronts(const PointField& field) const;
  /// Calls `visit(row)` for those of a batch in a field of so many rows.
  template <class Visit>
  void for_each_row(const Batch& batch, int field_rows, Visit visit) const {
    for (int point = 0; point < batch.rows; ++point) visit(batch.first_row + point);
    for (int i = 0; batch.ablation && field_rows > rows() && i < batch.ablation->amounts(); ++i)
      visit(batch.first_amount + i);
  }
  /// A field column by column, which does not depend on the batches; and back into one of the same size.
  std::vector<double> unpacked(const PointField& field) const;
  void pack(std::span<const double> values, PointField& field) const;

  /// At the starting temperatures, but for back faces that are held at their own. The powers are not set.
  ThermalState initial_state() const;
  /// What each column holds at the state's temperatures [J/m^2].
  std::vector<double> stored_energies(ThermalState state) const;

  /// `opposite_loads` are for the shadows, by column. Without them they take the columns' own.
  void set_loads(std::span<const SurfaceLoad> loads, std::span<const SurfaceLoad> opposite_loads = {});
  /// Finds the state with energies = `base` + `step` x powers, from the temperatures in `state`. Zones that store no
  /// heat come to their steady state. Returns false if Newton's method fails.
  /// An `error` is filtered on the way.
  bool solve(double step, const PointField& base, ThermalState& state, const StepError* error = nullptr) const;
  /// Turns errors in energy into the errors in temperature that would survive a step to this state, were it not
  /// to ablate.
  void filter(double step, const PointField& temperatures, const PointField& powers, const StepError& error) const;

  /// The two halves of a step of Newton's method, for solvers that couple the columns in between. Where the wall
  /// ablates, the powers in `state` are a guess of the rates of its amounts.
  void linearise(int batch, const TimeStage& stage, bool is_first, ThermalState& state, std::span<RowBatch> rows,
                 BatchWork& work) const;
  bool update(int batch, const TimeStage& stage, double tolerance, ThermalState& state, std::span<RowBatch> rows,
              BatchWork& work) const;
  /// Once both are linearised, eliminates a batch's shadow, and puts what it would take from the middle in `rows`.
  void join_shadow(int batch, const ThermalState& state, std::span<RowBatch> rows, std::span<RowBatch> shadow_rows,
                   BatchWork& shadow) const;
  /// Once `rows` have their changes, gives the shadow its own.
  void release_shadow(int batch, const ThermalState& state, std::span<const RowBatch> rows,
                      std::span<RowBatch> shadow_rows, BatchWork& work, const BatchWork& shadow) const;
  /// Sets the heat through the faces to what it is after the rows' changes.
  void set_faces(int batch, std::span<const RowBatch> rows, const BatchWork& work, ThermalState& state) const;
  /// As `filter`, with the factors of a batch's matrix.
  void filter_batch(int batch, std::span<const RowBatch> factors, double step, const PointField& powers,
                    const StepError& error) const;

 private:
  void add_batch(std::span<const int> columns, bool is_shadow);
  /// The node whose wall a column has, or its shadow.
  int node_of(int column, bool is_shadow) const;
  void eliminate(int batch, std::span<RowBatch> rows, BatchWork& work) const;
  /// Calls `visit(row)` for those of a batch and its shadow.
  template <class Visit>
  void for_each_joined_row(int batch, int field_rows, Visit visit) const;
  ColumnBatch view_of(int batch) const;
  /// Calls `visit(batch, rows, work)` with room for one batch's linearisation.
  template <class Visit>
  void for_each_batch(Visit visit) const;

  const WallLayout& layout_;
  Slice own_;
  std::vector<Batch> batches_;
  std::vector<Place> places_;
  std::vector<CellBatch> cells_;
  std::vector<LoadBatch> loads_;
  int state_rows_ = 0;
};

}  // namespace aeroheat

#pragma once

#include "mesh/wall/surface.hpp"
#include "structure/ablation/ablating_kernels.hpp"

namespace aeroheat {

/// What a step of Newton's method on an ablating batch hands from its linearisation to its update, and to the next.
struct AblationWork {
  FrontBatch front{};
  Across area{};        ///< Of the surface, over that at the start.
  Across solid_flux{};  ///< Like the next, per unit of the area at the start.
  Across absorbed{}, absorbed_slope{};
  Across wanted{}, wanted_slope{};  ///< The shrinking that the surface asks for, and its slope with its temperature.
  Across ceiling{};
};

/// The depths below the first surface that ablation has reached.
struct Fronts {
  double recession = 0;
  double char_depth = 0;
  double pyrolysis_depth = 0;
};

/// The columns of one batch in a zone that ablates. Their `amounts` are described at AblatingStage.
class AblatingBatch {
 public:
  /// `cells` are the batch's, and `depths` and `curvatures` those of each lane.
  AblatingBatch(const WallGrid& grid, std::span<const CellBatch> cells,
                const std::array<std::vector<double>, batch_width>& depths,
                const std::array<Curvature, batch_width>& curvatures);

  int amounts() const { return first_amounts_.back(); }
  void set_load(int lane, const SurfaceLoad& load) { loads_.at(lane) = load; }
  void start(Across* amounts) const;

  /// Unless it `is_first`, it goes on from what `work` wants.
  void linearise(const ColumnBatch& batch, const AblatingStage& stage, bool is_first, std::span<RowBatch> rows,
                 FaceHeatBatch& faces, AblationWork& work) const;
  /// Between the elimination and the update. Returns whether the recession and the reactions have converged.
  static bool finish(std::span<RowBatch> rows, const Across& front_temperatures, double step, AblationWork& work);

  /// The longest step in which no layer would vanish.
  double longest_step(const Across* amounts, const Across* rates) const;
  /// Whether next to nothing is left of the outermost layer.
  bool has_spent_layer(const Across* amounts, int lane) const;
  /// Drops a spent layer, so that the next takes over. The last stays, and recedes no more.
  void shed(int lane, Across* amounts, Across* temperatures) const;

  /// The number of layers that have burnt through.
  static int layers_lost(const Across* amounts, int lane) { return nearest_int(amounts[0][lane]); }
  double left_of(const Across* amounts, int lane, int layer) const { return amounts[first_amounts_[layer]][lane]; }
  /// Of the cell behind a point, or at a layer's back of that before it.
  double virgin_share(const Across* amounts, int lane, int layer, int point) const;
  /// Of the layers that ablate [kg/m^2].
  double mass(const Across* amounts, int lane) const;
  double area(const Across* amounts, int lane) const;
  double recession(const Across* amounts, int lane) const;
  /// Of each point now, from the first surface.
  std::vector<double> depths(const Across* amounts, int lane) const;
  Fronts fronts(const Across* amounts, int lane) const;

 private:
  struct LayerShape {
    double volume = 0;
    std::array<double, 3> squared_area{};  ///< In powers of the share of the volume that lies behind.

    double squared_area_at(double share) const {
      return squared_area[0] + share * (squared_area[1] + share * squared_area[2]);
    }
  };

  void shape_layer(int lane, int layer, std::span<const CellBatch> cells);
  int outermost(const Across* amounts, int lane) const;
  /// The depth in a layer behind which this volume of it lies.
  double depth_before(int lane, int layer, double volume) const;
  void add_surface(int lane, const ColumnBatch& batch, const AblatingStage& stage, std::span<RowBatch> rows,
                   FaceHeatBatch& faces, AblationWork& work) const;

  const WallGrid& grid_;
  std::array<std::vector<double>, batch_width> depths_;
  std::array<Curvature, batch_width> curvatures_;
  std::vector<int> first_amounts_{1};  ///< Of each layer, and past the last.
  std::vector<ShrinkBatch> cells_;
  std::vector<std::array<LayerShape, batch_width>> shapes_;
  std::array<SurfaceLoad, batch_width> loads_;
};

}  // namespace aeroheat

#pragma once

#include <optional>
#include <vector>

#include "flight/setup/case.hpp"
#include "mesh/generators/ray_mesh.hpp"
#include "mesh/generators/triangulated_wall.hpp"
#include "mesh/parallel/spread_mesh.hpp"
#include "mesh/wall/surface_stencil.hpp"

namespace aeroheat {

/// Raise it with any change to the meshers, the solver or the reading of the surface that makes stored solutions differ
/// from new ones by more than their tolerance.
inline constexpr int flow_numerics_version = 1;
/// Raise this instead if only some stored solutions are affected, and tell those in `earlier_solutions.hpp`.
inline constexpr int stored_flow_revision = 3;

/// What force and moment coefficients refer to. A planar body's area is per metre of span.
struct Reference {
  double area = 0;
  double length = 0;
  Vec3 moment_centre;
};

/// The case's geometry, ready to compute on.
struct Vehicle {
  std::optional<RayMeshPlan> plan;  ///< For a built-in shape; each flow solution fits its own mesh to it.
  SpreadMesh imported;
  int cells = 0;  ///< Of the imported mesh; about that of a fitted one.
  Surface surface;
  SurfaceStencil stencil;
  Reference reference;
  std::vector<SurfacePoint> probes;
  std::optional<BodyWalls> walls;  ///< For a closed body, likewise; empty but on rank 0.
  std::vector<std::string> notes;  ///< What was assumed and repaired; on rank 0.
  std::optional<SkinReport> skin;  ///< Of a vehicle from surface files; on rank 0.
  bool has_simplices = false;      ///< The imported mesh has triangles or tetrahedra.
  /// What two Euler solutions must share to stand in for each other: mesh, gas and numerics. On rank 0.
  std::string flow_key;
  Flattening flattening = Flattening::none;

  bool has_own_mesh() const { return !plan && !walls; }
};

/// Whether the flow is to follow the receding shape, and can.
bool follows_shape(const Case& setup, const Vehicle& vehicle);

/// The wall's point for a probe's place, and how far off that is. A mesh that was turned takes it in either frame.
std::pair<SurfacePoint, double> locate_probe(const Vehicle& vehicle, const Vec3& place);

/// `imported` is null for a vehicle with no mesh of its own.
std::string flow_key_of(const Case& setup, const Surface& surface, const ServedMesh* imported);

/// Reads or lays out the mesh, and checks the flight, the flow model and the probes against it. Throws InputError,
/// and then draws the faults of a surface in `fault_folder`, if there is one.
Vehicle prepare_vehicle(const Communicator& communicator, const Case& setup,
                        const std::filesystem::path& fault_folder = {});

}  // namespace aeroheat

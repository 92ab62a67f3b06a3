#pragma once

#include "io/case/case_value.hpp"
#include "mesh/formats/geometry_file.hpp"
#include "mesh/formats/import.hpp"

// The keys of `vehicle` that name a file and say how to read it. `folder` is that of the case file.
namespace aeroheat {

/// The `unit` and the `axes` of a section that names a file.
std::optional<double> read_file_unit(const CaseValue& section);
std::optional<Axes> read_file_axes(const CaseValue& section);

/// `mesh`, `boundaries`, `axisymmetric`, `unit` and `axes`.
MeshFile read_mesh_file(const CaseValue& section, const std::filesystem::path& folder);

/// `geometry`, `unit`, `axes`, `closing` and `parts`.
GeometryFile read_geometry_file(const CaseValue& section, const std::filesystem::path& folder);

}  // namespace aeroheat

"""Draws a run's wall temperature, or the heat flux of an isothermal wall, over the flow in its symmetry plane.

Usage: pvpython tools/picture.py RESULTS_FOLDER PICTURE.png
Needs Debian's python3-paraview, and a display (xvfb-run gives one).
"""
import sys
from pathlib import Path
from typing import Any

from paraview import simple

INK = [0.1, 0.1, 0.1]


def colour(display: Any, view: Any, field: str, preset: str, title: str, left: float) -> None:
    simple.ColorBy(display, ("POINTS", field))
    table = simple.GetColorTransferFunction(field)
    table.ApplyPreset(preset, True)
    display.RescaleTransferFunctionToDataRange(False, True)
    bar = simple.GetScalarBar(table, view)
    bar.Title, bar.ComponentTitle = title, ""
    bar.TitleColor = bar.LabelColor = INK
    bar.TitleFontSize = bar.LabelFontSize = 20
    bar.AutomaticLabelFormat, bar.LabelFormat, bar.RangeLabelFormat = 0, "%.4g", "%.4g"
    bar.AddRangeLabels = 0
    bar.Orientation, bar.WindowLocation = "Horizontal", "Any Location"
    bar.Position, bar.ScalarBarLength = [left, 0.03], 0.36
    display.SetScalarBarVisibility(view, True)
    display.Ambient, display.Diffuse = 0.6, 0.4


def draw(results: Path, picture: str) -> None:
    view = simple.CreateRenderView(ViewSize=[1200, 800], OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]

    wall = simple.OpenDataFile(str(results / "surface.cgns"))
    wall.PointArrayStatus = ["WallTemperature", "HeatFlux"]
    view.ViewTime = wall.TimestepValues[-1] if wall.TimestepValues else 0
    smooth = simple.GenerateSurfaceNormals(Input=simple.ExtractSurface(Input=wall))
    smooth.UpdatePipeline(view.ViewTime)
    coldest, hottest = smooth.PointData["WallTemperature"].GetRange()
    field, title = (("WallTemperature", "Wall temperature at {:g} s [K]") if hottest - coldest > 0.1
                    else ("HeatFlux", "Heat flux at {:g} s [W/m2]"))
    colour(simple.Show(smooth, view), view, field, "Turbo", title.format(view.ViewTime), 0.08)

    flow = simple.OpenDataFile(str(results / "flow.cgns"))
    flow.CellArrayStatus = ["Mach"]
    plane = simple.Slice(Input=simple.CellDatatoPointData(Input=flow))
    plane.SliceType.Origin, plane.SliceType.Normal = [0, 1e-6, 0], [0, 1, 0]
    display = simple.Show(plane, view)
    display.Ambient, display.Diffuse = 1, 0
    colour(display, view, "Mach", "Blues", "Mach number", 0.56)

    simple.Render(view)  # The first render resets the camera.
    x0, x1, _, _, z0, z1 = smooth.GetDataInformation().GetBounds()
    size = max(x1 - x0, z1 - z0)
    x, z = (x0 + x1) / 2, (z0 + z1) / 2 - 0.04 * size
    view.CameraFocalPoint, view.CameraPosition = [x, 0, z], [x - 1.5 * size, -4 * size, z - 2.2 * size]
    view.CameraViewUp, view.CameraParallelProjection, view.CameraParallelScale = [0, 0, 1], 1, 0.4 * size
    simple.SaveScreenshot(picture, view)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    draw(Path(sys.argv[1]), sys.argv[2])

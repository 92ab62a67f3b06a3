"""Meshes of a quarter of the RAM-C II forebody for Mach 6, as Gmsh 2.2, whose text both programs read."""
import math
import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

NOSE_RADIUS = 0.1524
HALF_ANGLE = math.radians(9)
LENGTH = 1.295
CAP_ARC = NOSE_RADIUS * (math.pi / 2 - HALF_ANGLE)
WHOLE_ARC = CAP_ARC + (LENGTH - NOSE_RADIUS * (1 - math.sin(HALF_ANGLE))) / math.cos(HALF_ANGLE)
PATCHES = ("wall", "inflow", "outflow", "side", "floor")

Ray = tuple[float, float]  # Arc length from the nose, and azimuth from y towards z.


def meridian(arc: float, share: float) -> tuple[float, float]:
    """(x, r) at a share of the way from the wall to an outer boundary that clears the shock."""
    angle = min(arc, CAP_ARC) / NOSE_RADIUS
    along_cone = max(0.0, arc - CAP_ARC)
    depth = NOSE_RADIUS * (0.25 + 0.17 * angle**2 + 0.09 * angle**4)
    depth += 0.15 * along_cone + 0.11 * (1 - math.exp(-along_cone / 0.25))
    radius = NOSE_RADIUS + share * depth
    return (NOSE_RADIUS - radius * math.cos(angle) + along_cone * math.cos(HALF_ANGLE),
            radius * math.sin(angle) + along_cone * math.sin(HALF_ANGLE))


def panels(side: int, rows: int) -> tuple[list[Ray], list[tuple[int, ...]]]:
    """A square of a cubed sphere on the nose, then rows that grow towards the base."""
    slopes = [math.tan(0.3 * i / side) for i in range(side + 1)]
    rays = [(NOSE_RADIUS * math.atan(math.hypot(y, z)), math.atan2(z, y)) for z in slopes for y in slopes]
    width = side + 1
    corners = [j * width + i for j in range(side) for i in range(side)]
    quads: list[tuple[int, ...]] = [(k, k + 1, k + width + 1, k + width) for k in corners]
    edge = [j * width + side for j in range(side)] + [side * width + i for i in range(side, -1, -1)]
    inner = edge
    for row in range(1, rows + 1):
        share = math.expm1(2.5 * row / rows) / math.expm1(2.5)
        outer = list(range(len(rays), len(rays) + len(edge)))
        rays += [(rays[k][0] + share * (WHOLE_ARC - rays[k][0]), rays[k][1]) for k in edge]
        quads += zip(inner, outer, outer[1:], inner[1:])
        inner = outer
    return rays, quads


def rim_patch(a: Ray, b: Ray) -> str | None:
    if min(a[0], b[0]) > WHOLE_ARC - 1e-9:
        return "outflow"
    for patch, offset in (("side", math.cos), ("floor", math.sin)):
        if all(abs(arc * offset(azimuth)) < 1e-9 for arc, azimuth in (a, b)):
            return patch
    return None


def write_gmsh(path: Path, points: NDArray[np.float64], groups: list[NDArray[np.int32]], is_binary: bool) -> None:
    """`groups` has the quadrilaterals of each patch, and then the hexahedra."""
    names = "".join(f'2 {tag} "{name}"\n' for tag, name in enumerate(PATCHES, 1))
    with path.open("wb") as file:
        file.write(b"$MeshFormat\n" + (b"2.2 1 8\n" + np.int32(1).tobytes() + b"\n" if is_binary else b"2.2 0 8\n"))
        file.write(f'$EndMeshFormat\n$PhysicalNames\n6\n{names}3 6 "air"\n$EndPhysicalNames\n'.encode())
        file.write(f"$Nodes\n{len(points)}\n".encode())
        nodes = np.rec.fromarrays([np.arange(1, len(points) + 1, dtype=np.int32), *points.T])
        if is_binary:
            file.write(nodes.tobytes() + b"\n")
        else:
            np.savetxt(file, nodes, fmt="%d %.14f %.14f %.14f")
        file.write(f"$EndNodes\n$Elements\n{sum(map(len, groups))}\n".encode())
        first = 1
        for tag, corners in enumerate(groups, 1):
            kind = 3 if corners.shape[1] == 4 else 5
            labels = np.tile(np.array([tag, 1] if is_binary else [kind, 2, tag, 1], np.int32), (len(corners), 1))
            rows = np.column_stack([np.arange(first, first + len(corners), dtype=np.int32), labels, corners + 1])
            first += len(corners)
            if is_binary:
                file.write(np.array([kind, len(corners), 2], np.int32).tobytes() + rows.tobytes())
            else:
                np.savetxt(file, rows, fmt="%d")
        file.write(b"\n$EndElements\n" if is_binary else b"$EndElements\n")


def write_hexahedra(path: Path, scale: float = 1, crowding: float = 0, layers: int = 0,
                    is_binary: bool = False) -> None:
    """72,000 cells, times the cube of `scale`. The last layer is exp(`crowding`) times as thick as the first."""
    layers = layers or round(48 * scale)
    rays, quads = panels(round(10 * scale), round(70 * scale))

    def stacked(rows: list[tuple[int, ...]], rises: tuple[int, ...], levels: range) -> NDArray[np.int32]:
        """For each row of rays and each level, the nodes that lie by `rises` above it."""
        feet = np.array(rows, np.int32) * (layers + 1) + np.array(rises, np.int32)
        nodes: NDArray[np.int32] = feet[:, None, :] + np.array(levels, np.int32)[:, None]
        return nodes.reshape(-1, len(rises))

    rims: dict[str, list[tuple[int, ...]]] = {patch: [] for patch in PATCHES[2:]}
    for quad in quads:
        for a, b in zip(quad, quad[1:] + quad[:1]):
            if patch := rim_patch(rays[a], rays[b]):
                rims[patch].append((a, b, b, a))
    groups = [stacked(quads, (level,) * 4, range(1)) for level in (0, layers)]
    groups += [stacked(rim, (0, 0, 1, 1), range(layers)) for rim in rims.values()]
    groups.append(stacked([quad * 2 for quad in quads], (1, 1, 1, 1, 0, 0, 0, 0), range(layers)))

    shares = np.linspace(0, 1, layers + 1)
    if crowding > 0:
        shares = np.expm1(crowding * shares) / math.expm1(crowding)
    feet, tops = (np.array([(x, r * math.cos(azimuth), r * math.sin(azimuth)) for arc, azimuth in rays
                            for x, r in [meridian(arc, share)]])[:, None, :] for share in (0, 1))
    write_gmsh(path, (feet + shares[:, None] * (tops - feet)).reshape(-1, 3), groups, is_binary)


def write_tetrahedra(path: Path) -> None:
    """The same space, filled by Gmsh with cells that grow from the nose."""
    stations = [WHOLE_ARC * (k / 24) ** 2 for k in range(25)]
    outline = [meridian(0, 0), (NOSE_RADIUS, 0.0), meridian(CAP_ARC, 0), meridian(WHOLE_ARC, 0)]
    outline += [meridian(arc, 1) for arc in reversed(stations)]
    script = "".join(f"Point({tag}) = {{{x}, {r}, 0}};\n" for tag, (x, r) in enumerate(outline, 1))
    script += f"""
        Circle(1) = {{1, 2, 3}}; Line(2) = {{3, 4}}; Line(3) = {{4, 5}}; Spline(4) = {{5:{len(outline)}}};
        Line(5) = {{{len(outline)}, 1}}; Curve Loop(1) = {{1:5}}; Plane Surface(1) = {{1}};
        swept[] = Extrude {{{{1, 0, 0}}, {{0, 0, 0}}, Pi / 2}} {{ Surface{{1}}; }};
        Physical Surface("wall") = {{swept[2], swept[3]}}; Physical Surface("outflow") = {{swept[4]}};
        Physical Surface("inflow") = {{swept[5]}}; Physical Surface("side") = {{swept[0]}};
        Physical Surface("floor") = {{1}}; Physical Volume("air") = {{swept[1]}};
        Field[1] = MathEval; Field[1].F = "0.005 + 0.08 * Min(Abs(x), 0.3) + 0.02 * Max(x, 0)"; Background Field = 1;
        Mesh.MeshSizeExtendFromBoundary = 0;
        """
    path.with_suffix(".geo").write_text(script)
    subprocess.run(["gmsh", "-3", "-format", "msh2", "-o", path, path.with_suffix(".geo")], check=True,
                   stdout=subprocess.DEVNULL)

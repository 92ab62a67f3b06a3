"""Meshes of a quarter of the RAM-C II forebody for Mach 6, as Gmsh 2.2 text, which both programs read."""
import math
import subprocess
from pathlib import Path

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


def write_hexahedra(path: Path, scale: float = 1, crowding: float = 0) -> None:
    """72,000 cells, times the cube of `scale`. The last layer is exp(`crowding`) times as thick as the first."""
    layers = round(48 * scale)
    rays, quads = panels(round(10 * scale), round(70 * scale))

    def nodes(*places: tuple[int, int]) -> str:
        return " ".join(str(ray * (layers + 1) + level + 1) for ray, level in places)

    def face(patch: str, *places: tuple[int, int]) -> str:
        return f"3 2 {PATCHES.index(patch) + 1} 1 {nodes(*places)}"

    faces, cells = [], []
    for quad in quads:
        faces += [face("wall", *((ray, 0) for ray in quad)), face("inflow", *((ray, layers) for ray in quad))]
        for a, b in zip(quad, quad[1:] + quad[:1]):
            if patch := rim_patch(rays[a], rays[b]):
                faces += [face(patch, (a, k), (b, k), (b, k + 1), (a, k + 1)) for k in range(layers)]
        cells += [f"5 2 6 1 {nodes(*((ray, level) for level in (k + 1, k) for ray in quad))}" for k in range(layers)]
    shares = [level / layers for level in range(layers + 1)]
    if crowding > 0:
        shares = [math.expm1(crowding * share) / math.expm1(crowding) for share in shares]
    points = [(x, r * math.cos(azimuth), r * math.sin(azimuth)) for arc, azimuth in rays
              for x, r in (meridian(arc, share) for share in shares)]

    with path.open("w") as file:
        file.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n6\n")
        file.writelines(f'2 {tag} "{name}"\n' for tag, name in enumerate(PATCHES, 1))
        file.write(f'3 6 "air"\n$EndPhysicalNames\n$Nodes\n{len(points)}\n')
        file.writelines(f"{tag} {x:.14f} {y:.14f} {z:.14f}\n" for tag, (x, y, z) in enumerate(points, 1))
        file.write(f"$EndNodes\n$Elements\n{len(faces) + len(cells)}\n")
        file.writelines(f"{tag} {element}\n" for tag, element in enumerate(faces + cells, 1))
        file.write("$EndElements\n")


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

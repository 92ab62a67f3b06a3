"""Small structural meshes, as the text of Abaqus and Nastran decks."""
import itertools

HEX = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)]
EDGES = {4: [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)],
         6: [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)],
         8: [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]}
SPLITS = {8: [range(8)], 6: [(0, 1, 2, 4, 5, 6), (0, 2, 3, 4, 6, 7)],
          4: [(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)]}


class Mesh:
    """A block of `cells`, which `place` maps from the unit cube. Nodes that coincide are one."""

    def __init__(self, kind, cells, place):
        self.kind, self.cells, self.place = kind, cells, place
        self.nodes, self.elements = {}, []
        self.add_block()

    def add_block(self):
        if self.kind.startswith("C3D"):
            self.add_solids(int(self.kind[3:]))
            return
        for i, j in itertools.product(*map(range, self.cells[:2])):
            self.elements.append([self.node((2 * i + a, 2 * j + b, 0)) for a, b, _ in HEX[:4]])

    def add_solids(self, size):
        corners = {10: 4, 15: 6, 20: 8}.get(size, size)
        for cell in itertools.product(*map(range, self.cells)):
            for split in SPLITS[corners]:
                points = [[2 * at + step for at, step in zip(cell, HEX[corner])] for corner in split]
                for a, b in EDGES[corners] if size > corners else []:
                    points.append([(p + q) // 2 for p, q in zip(points[a], points[b])])
                self.elements.append([self.node(point) for point in points])

    def node(self, steps):
        position = self.place(*(step / (2 * cells) for step, cells in zip(steps, self.cells)))
        return self.nodes.setdefault(tuple(round(part, 10) + 0.0 for part in position), len(self.nodes) + 1)

    def abaqus(self):
        lines = ["*NODE, NSET=ALL", *(f"{number}, {x}, {y}, {z}" for (x, y, z), number in self.nodes.items()),
                 f"*ELEMENT, TYPE={self.kind}, ELSET=BODY"]
        for number, nodes in enumerate(self.elements, 1):
            words = [str(word) for word in (number, *nodes)]
            lines.append(",\n".join(", ".join(words[k:k + 11]) for k in range(0, len(words), 11)))
        return "\n".join(lines) + "\n"

    def nastran(self):
        lines = ["SOL 159", "CEND", "BEGIN BULK"]
        for (x, y, z), number in self.nodes.items():
            lines += [f"GRID*   {number:16}{'':16}{x:16.9E}{y:16.9E}", f"*       {z:16.9E}"]
        for number, nodes in enumerate(self.elements, 1):
            name = {4: "CTETRA", 10: "CTETRA", 6: "CPENTA", 15: "CPENTA"}.get(len(nodes), "CHEXA")
            # Nastran lists the upright edges before those of the top.
            top = {15: 3, 20: 4}.get(len(nodes), 0)
            nodes = nodes[:3 * top] + nodes[4 * top:] + nodes[3 * top:4 * top]
            words = [f"{word:8}" for word in (number, 1, *nodes)]
            first = name if self.kind.startswith("C3D") else "CQUAD4"
            lines += [f"{'' if k else first:8}{''.join(words[k:k + 8])}" for k in range(0, len(words), 8)]
        return "\n".join(lines) + "\nENDDATA\n"

// The wall as triangles, and the fields on it.

function unpack(base64, Type) {
  return new Type(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer);
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function boundsOf(points) {
  const extreme = (pick) => [0, 1, 2].map((k) => points.reduce((best, point) => pick(best, point[k]), points[0][k]));
  const [low, high] = [extreme(Math.min), extreme(Math.max)];
  return {centre: low.map((part, k) => (part + high[k]) / 2), size: Math.hypot(...low.map((part, k) => high[k] - part))};
}

/** A 2D wall is turned about x, or drawn out along y. `origins` are the solved nodes that hold each point's values. */
function wallMesh(shape) {
  const triples = (flat) => Array.from({length: flat.length / 3}, (_, i) => Array.from(flat.subarray(3 * i, 3 * i + 3)));
  const points = triples(unpack(shape.positions, Float32Array));
  const normals = triples(unpack(shape.normals, Int8Array)).map((normal) => normal.map((part) => part / 127));
  const origins = unpack(shape.origins, Int32Array);
  const corners = unpack(shape.corners, Int32Array);
  if (shape.space === "solid") return {points, normals, origins, triangles: triples(corners), ...boundsOf(points)};

  const isRevolved = shape.space === "revolved";
  const strips = isRevolved ? 48 : 1;
  const span = 0.5 * boundsOf(points).size;
  const mesh = {points: [], normals: [], origins: [], triangles: []};
  for (let strip = 0; strip <= strips; ++strip) {
    const angle = isRevolved ? 2 * Math.PI * strip / strips : 0;
    const turned = ([x, , z]) => [x, z * Math.sin(angle), z * Math.cos(angle)];
    points.forEach((point, node) => {
      mesh.points.push(isRevolved ? turned(point) : [point[0], (strip - 0.5) * span, point[2]]);
      mesh.normals.push(turned(normals[node]));
      mesh.origins.push(origins[node]);
    });
    for (let k = 0; k < corners.length && strip < strips; k += 2) {
      const [a, b] = [corners[k], corners[k + 1]].map((node) => node + strip * points.length);
      mesh.triangles.push([a, b, b + points.length], [a, b + points.length, a + points.length]);
    }
  }
  return {...mesh, ...boundsOf(mesh.points)};
}

/** A field's value at each point of the mesh. That of the validity flags is 1 where one of `mask` is set. */
function fieldValues(mesh, {low, high, steps, flags}, mask = 0xffff) {
  const packed = unpack(flags ?? steps, Uint16Array);
  if (flags) return Float64Array.from(mesh.origins, (node) => (packed[node] & mask ? 1 : 0));
  return Float64Array.from(mesh.origins, (node) => (steps ? low + (high - low) * packed[node] / 65535 : low));
}

/** The direction across the body in which the wind blows, and the names of the two sides. */
function sidesIn(wind) {
  const crosswind = Math.hypot(wind[1], wind[2]);
  return crosswind > 1e-6 ? {leeward: [0, wind[1] / crosswind, wind[2] / crosswind], names: ["Windward", "Leeward"]}
                          : {leeward: [0, 0, 1], names: ["Lower side", "Upper side"]};
}

/** The index of the item that has the least `cost`. */
const cheapest = (items, cost) => items.map(cost).reduce((best, value, k, all) => (value < all[best] ? k : best), 0);

/** [x, value] along the two lines where a plane through the middle of the body, along x and `leeward`, cuts the wall. */
function meridians(mesh, values, leeward) {
  const across = [0, leeward[2], -leeward[1]];
  const level = dot(mesh.centre, across) + 1e-5 * mesh.size;  // Just off the nodes of a symmetry plane.
  const heights = mesh.points.map((point) => dot(point, across) - level);
  const lines = {windward: [], leeward: []};
  for (const triangle of mesh.triangles) {
    const facing = triangle.reduce((sum, node) => sum + dot(mesh.normals[node], leeward), 0);
    triangle.forEach((a, k) => {
      const b = triangle[(k + 1) % 3];
      if (heights[a] < 0 === heights[b] < 0) return;
      const share = heights[a] / (heights[a] - heights[b]);
      const between = (from, to) => from + share * (to - from);
      lines[facing < 0 ? "windward" : "leeward"].push([between(mesh.points[a][0], mesh.points[b][0]), between(values[a], values[b])]);
    });
  }
  for (const line of Object.values(lines)) line.sort((a, b) => a[0] - b[0]);
  return lines;
}

// A lifted piece has no facets to cut, so its outline is traced by linear programs. Each slab is a
// normal and then two ends, and the first slabs are a box.

const lifted = data.lifted.map(({ centre, half, slabs }) => {
  const rows = slabs.map((slab) => Float64Array.from(slab));
  const projections = new Map();
  const trace = (within, across, up) =>
    convexOutline(furthestPoints(within, across, up)).map(([a, b]) => [centre[across] + half[across] * a, centre[up] + half[up] * b]);
  return {
    projection(across, up) {
      const name = `${across},${up}`;
      if (!projections.has(name)) projections.set(name, trace(rows, across, up));
      return projections.get(name);
    },
    slice(view) {
      if (view.across === TIME) return corners([0, data.duration], d3.extent(trace(rows, view.up, view.up), ([value]) => value));
      const fixed = view.at.map((value, i) => (shows(view, i) ? null : (value - centre[i]) / half[i]));
      if (fixed.some((value, i) => value !== null && (value < rows[i].at(-2) || value > rows[i].at(-1)))) return [];
      const within = rows.map((row, i) => ((fixed[i] ?? null) === null ? row : row.slice().fill(fixed[i], -2)));
      return trace(within, view.across, view.up);
    },
  };
});

/** Returns the corners of a convex figure, anticlockwise, from its furthest point in any direction. */
function convexOutline(furthest) {
  const points = [[1, 0], [0, 1], [-1, 0], [0, -1]].map((axis) => furthest(axis, -Infinity));
  if (points.includes(null)) return [];
  const [width, height] = [points[0][0] - points[2][0], points[1][1] - points[3][1]];
  for (let k = 0; k < points.length && points.length < 200; ) {
    const [from, to] = [points[k], points[(k + 1) % points.length]];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
    const worthwhile = normal[0] * from[0] + normal[1] * from[1] + 2e-3 * Math.hypot(normal[0] * width, normal[1] * height);
    const beyond = length > 1e-9 && furthest(normal, worthwhile);
    if (beyond) points.splice(k + 1, 0, beyond);
    else k++;
  }
  return points;
}

/** Returns a function from a direction in two variables to their furthest values, or to null if none pass a level. */
function furthestPoints(slabs, across, up) {
  const size = slabs[0].length - 2;
  // Few slabs shape any one outline, so those that have bound before are read first.
  const binding = [];
  return ([a, b], level) => {
    const objective = new Float64Array(size);
    objective[across] += a;
    objective[up] += b;
    const point = maximise(objective, level, slabs, binding);
    return point && [point[across], point[up]];
  };
}

function inner(short, long) {
  let sum = 0;
  for (let v = 0; v < short.length; v++) sum += short[v] * long[v];
  return sum;
}

function addMultiple(target, factor, vector) {
  for (let v = 0; v < target.length; v++) target[v] += factor * vector[v];
}

/** Returns the slab that a point is furthest outside, if any. */
function mostViolated(slabs, point) {
  let [worst, most] = [null, 1e-9];
  for (const slab of slabs) {
    const value = inner(point, slab);
    const excess = Math.max(slab[point.length] - value, value - slab[point.length + 1]);
    if (excess > most) [worst, most] = [slab, excess];
  }
  return worst;
}

/** The dual simplex method, from a corner of the box. It adds to `binding`. */
function maximise(objective, level, slabs, binding) {
  const size = objective.length;
  const point = objective.map((part, v) => slabs[v][part < 0 ? size : size + 1]);
  // The uneven tilt breaks ties, which saves most of the pivots, and moves no corner by a pixel.
  const weights = objective.map((part, v) => Math.abs(part) + 1e-5 * (1 + ((v * Math.SQRT2) % 1)));
  // Only the tilted objective falls at each pivot, and so only it bounds the answer.
  const tilted = weights.map((weight, v) => (objective[v] < 0 ? -weight : weight));
  const inverse = d3.range(size).map((k) => objective.map((part, v) => (v !== k ? 0 : part < 0 ? -1 : 1)));
  for (let pivots = 0; pivots < 200 + 100 * size; pivots++) {
    if (inner(tilted, point) <= level) return null;
    let slab = mostViolated(binding, point);
    if (!slab) {
      slab = mostViolated(slabs, point);
      if (!slab) return inner(objective, point) > level ? point : null;
      binding.push(slab);
    }
    const value = inner(point, slab);
    const sign = value > slab[size + 1] ? 1 : -1;
    const shares = inverse.map((column) => sign * inner(column, slab));
    const least = 1e-11 * d3.max(shares, Math.abs);
    const leaving = d3.least(d3.range(size).filter((k) => shares[k] > least), (k) => weights[k] / shares[k]);
    if (leaving === undefined) return null;
    const step = weights[leaving] / shares[leaving];
    inverse[leaving] = inverse[leaving].map((entry) => entry / shares[leaving]);
    for (let k = 0; k < size; k++) {
      if (k !== leaving) addMultiple(inverse[k], -shares[k], inverse[leaving]);
      weights[k] = k === leaving ? step : Math.max(0, weights[k] - step * shares[k]);
    }
    addMultiple(point, -sign * (value - slab[sign > 0 ? size + 1 : size]), inverse[leaving]);
  }
  // The point is still outside, and would spoil the outline.
  return null;
}

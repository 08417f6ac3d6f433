// Where the model's sets meet a plane. A view has the states `across` and `up`, and a state `at`
// that the plane passes through. A frame has the scales `x` and `y`, and its size in pixels.

const data = JSON.parse(document.getElementById("drawing").textContent, (key, value) =>
  key !== "name" && /^(-?Infinity|NaN)$/.test(typeof value === "string" ? value : "") ? Number(value) : value);

/** Stands for time on the horizontal axis, which is how a model with one state is drawn. */
const TIME = -1;

const OPERATIONS = {
  NEGATE: (a) => -a,
  SIN: Math.sin,
  COS: Math.cos,
  TAN: Math.tan,
  ATAN: Math.atan,
  TANH: Math.tanh,
  EXP: Math.exp,
  LOG: Math.log,
  SQRT: Math.sqrt,
  ABS: Math.abs,
  ASIN: Math.asin,
  ACOS: Math.acos,
  SIGN: Math.sign,
  KINK: Math.sign,
  ATAN2: Math.atan2,
  ADD: (a, b) => a + b,
  SUBTRACT: (a, b) => a - b,
  MULTIPLY: (a, b) => a * b,
  DIVIDE: (a, b) => a / b,
  POWER: Math.pow,
  REAL_POWER: Math.pow,
  MIN: Math.min,
  MAX: Math.max,
};

/** Returns a function from the variables to the program's outputs. */
function compile({ steps, outputs }) {
  const values = new Float64Array(steps.length);
  const actions = steps.map(([name, a, b]) => {
    if (name === "NUMBER") return () => a;
    if (name === "VARIABLE") return (variables) => variables[a];
    const operation = OPERATIONS[name];
    return () => operation(values[a], values[b]);
  });
  return (variables) => {
    for (let k = 0; k < actions.length; k++) values[k] = actions[k](variables);
    return outputs.map((k) => values[k]);
  };
}

const rates = compile(data.rates);
const slacks = compile(data.walls);
const curves = data.curves.map(compile);
const pieceCount = data.pieces.length + data.lifted.length;
const clamp = (value, { low, high }) => Math.max(low, Math.min(high, value));
const shows = (view, state) => state === view.across || state === view.up;
const project = (view, time, state) => [view.across === TIME ? time : state[view.across], state[view.up]];
const rowValue = (row, state) => state.reduce((sum, value, i) => sum + row[i] * value, row.at(-1));
const corners = ([left, right], [bottom, top]) => [[left, bottom], [right, bottom], [right, top], [left, top]];

/** Returns by how many turns a value of a state lies past its range, which is none unless it wraps. */
function turns(state, value) {
  if (data.sides[state]?.[0] !== "seam") return 0;
  const { low, high } = data.states[state];
  return low <= value && value <= high ? 0 : Math.floor((value - low) / (high - low));
}

/** Brings the angles on two axes into their ranges, and breaks the line where one crosses its seam. */
function withinTurn(points, states) {
  const counts = points.map((point) => point.map((value, i) => turns(states[i], value)));
  const turn = (state) => data.states[state].high - data.states[state].low;
  return points.flatMap((point, k) => {
    const within = point.map((value, i) => (counts[k][i] ? value - counts[k][i] * turn(states[i]) : value));
    return k > 0 && counts[k].some((count, i) => count !== counts[k - 1][i]) ? [[NaN, NaN], within] : [within];
  });
}

function stateAt(view, x, y) {
  const state = view.at.slice();
  if (view.across !== TIME) state[view.across] = x;
  state[view.up] = y;
  return state;
}

/** Returns the intervals across and up of a box of states, cut to the state box. */
function extents(view, sides) {
  const side = (i) => [sides[i].low, sides[i].high].map((end) => clamp(end, data.states[i]));
  return [view.across === TIME ? [0, data.duration] : side(view.across), side(view.up)];
}

/** Cuts a polygon of the plane down to where every row is at least zero. */
function slice(view, rows, polygon) {
  return rows.reduce((points, row) => {
    const heights = points.map(([x, y]) => rowValue(row, stateAt(view, x, y)));
    return points.flatMap((point, k) => {
      const next = (k + 1) % points.length;
      const kept = heights[k] >= 0 ? [point] : [];
      if (heights[k] >= 0 === heights[next] >= 0) return kept;
      const share = heights[k] / (heights[k] - heights[next]);
      return [...kept, point.map((value, i) => value + share * (points[next][i] - value))];
    });
  }, polygon);
}

/** Returns the loops round the part of a polygon, the slice of a piece's hull, where no curved row is negative. */
function curvedSlice(view, piece, polygon) {
  if (polygon.length < 3) return [];
  const cells = 150;
  // The outermost nodes lie beyond the polygon, so that every loop closes where the piece ends.
  const scales = [0, 1].map((i) => d3.scaleLinear([1, cells - 1], d3.extent(polygon, (point) => point[i])));
  const place = (node) => node.map((value, i) => scales[i](value));
  const holds = (node) => {
    if (node.some((value) => value < 1 || value > cells - 1)) return false;
    const state = stateAt(view, ...place(node));
    return data.pieces[piece].every((row) => rowValue(row, state) >= 0) && curves[piece](state).every((h) => h >= 0);
  };
  const held = d3.cross(d3.range(cells), d3.range(cells), (j, i) => Number(holds([i + 0.5, j + 0.5])));
  // Each corner of a loop is halfway between a node in the piece and one outside. Bisection puts it on the edge.
  const refine = (corner) => {
    const ends = [-0.5, 0.5].map((step) => corner.map((value) => (Number.isInteger(value) ? value + step : value)));
    if (!holds(ends[0])) ends.reverse();
    for (let k = 0; k < 8; k++) {
      const middle = ends[0].map((value, i) => (value + ends[1][i]) / 2);
      ends[holds(middle) ? 0 : 1] = middle;
    }
    return place(ends[0]);
  };
  const { coordinates } = d3.contours().size([cells, cells]).smooth(false).contour(held, 0.5);
  return coordinates.flat().map((loop) => loop.map(refine));
}

/** Returns the boxes to avoid that the plane passes through, as polygons. */
function blocks(view) {
  return data.blocks
    .filter((sides) => sides.every(({ low, high }, i) => shows(view, i) || (low < view.at[i] && view.at[i] < high)))
    .map((sides) => extents(view, sides))
    .filter((sides) => sides.every(([low, high]) => low < high))
    .map((sides) => corners(...sides));
}

/** Returns a path for each inequality that fails or is undefined somewhere in the frame. */
function walls(view, { x, y, width, height }) {
  if (data.walls.outputs.length === 0) return [];
  // The grid reaches beyond the frame, so that the edges which close a contour are not seen.
  const step = 3;
  const [columns, rows] = [width, height].map((size) => Math.ceil(size / step) + 4);
  const pixel = (cell) => (cell - 2) * step;
  const samples = d3.cross(d3.range(rows), d3.range(columns), (j, i) =>
    slacks(stateAt(view, x.invert(pixel(i + 0.5)), y.invert(pixel(j + 0.5)))));
  const finite = { low: -1e300, high: 1e300 };
  return data.walls.outputs
    .map((_, k) => samples.map((slack) => clamp(Number.isNaN(slack[k]) ? Infinity : -slack[k], finite)))
    .map((depths) => d3.contours().size([columns, rows]).contour(depths, Number.MIN_VALUE))
    .map(d3.geoPath(d3.geoIdentity().scale(step).translate([pixel(0), pixel(0)])))
    .filter(Boolean);
}

/** Returns the vector field as one path, laid out in pixels so that no units skew the heads. */
function arrows(view, { x, y, width, height }) {
  const rest = [...data.inputs, ...data.disturbances].map((range) => clamp(0, range));
  const places = (size) => d3.range(Math.round(size / 30)).map((k, _, all) => ((k + 0.5) * size) / all.length);
  const gain = (scale) => (scale.range()[1] - scale.range()[0]) / (scale.domain()[1] - scale.domain()[0]);
  const samples = d3
    .cross(places(width), places(height), (left, top) => {
      const rate = project(view, 1, rates([...stateAt(view, x.invert(left), y.invert(top)), ...rest]));
      const [dx, dy] = [rate[0] * gain(x), rate[1] * gain(y)];
      return { left, top, angle: Math.atan2(dy, dx), speed: Math.hypot(dx, dy) };
    })
    .filter(({ speed }) => speed > 0 && Number.isFinite(speed));
  // Against a high quantile, so that one pole does not shrink all the other arrows.
  const fast = d3.quantile(samples, 0.9, ({ speed }) => speed);
  return samples
    .map(({ left, top, angle, speed }) => arrow(left, top, angle, 7 + 12 * Math.min(1, Math.sqrt(speed / fast))))
    .join("");
}

function arrow(left, top, angle, length) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const point = (along, aside) => [left + along * cos - aside * sin, top + along * sin + aside * cos];
  const tip = length / 2;
  return `M${point(-tip, 0)}L${point(tip, 0)}M${point(tip - 4, -2)}L${point(tip, 0)}L${point(tip - 4, 2)}`;
}

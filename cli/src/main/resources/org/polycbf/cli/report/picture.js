// The picture of one slice, layer by layer from the back. The legend lists only what was drawn.

const MARGINS = { left: 62, right: 14, top: 8, bottom: 42 };
const RUNS = [["unfiltered", "Without the filter"], ["filtered", "With the filter"]];
const [PATCH, STROKE] = ["M1 1h22v12H1z", "M0 7h24"];
const RUN_KEY = data.discrete ? "M4 7zM12 7zM20 7z" : STROKE;

const runClass = (kind) => (data.discrete ? `${kind} steps` : kind);
const rounded = (value, digits) => String(Number(value.toPrecision(digits)));
const tick = (value) => d3.least([rounded(value, 12), d3.format(".11~e")(value)], (text) => Math.max(6, text.length));
const dot = ([x, y]) => `M${x - 5} ${y}a5 5 0 1 0 10 0a5 5 0 1 0-10 0`;
const cross = ([x, y]) => `M${x - 6} ${y - 6}l12 12m0-12l-12 12`;
const grown = ([low, high], share) => [low - share * (high - low), high + share * (high - low)];
const span = ([low, high]) => high - low;

/** Replaces an element's content with a pair of axes, and returns the frame within them. */
function axes(parent, domains, [width, height], labels) {
  const x = d3.scaleLinear(domains[0], [0, width]);
  const y = d3.scaleLinear(domains[1], [height, 0]);
  parent.selectChildren("svg").remove();
  const page = parent
    .append("svg")
    .attr("viewBox", [-MARGINS.left, -MARGINS.top, width + MARGINS.left + MARGINS.right, height + MARGINS.top + MARGINS.bottom])
    .attr("role", "img")
    .attr("aria-label", labels.filter(Boolean).reverse().join(" against "))
    .style("max-width", `${width + MARGINS.left + MARGINS.right}px`);
  const area = page.append("svg").attr("class", "area").attr("width", width).attr("height", height);
  const ticks = (axis, count) => axis.ticks(Math.max(3, count)).tickFormat(tick).tickSizeOuter(0);
  page.append("g").attr("transform", `translate(0,${height})`).call(ticks(d3.axisBottom(x), width / 80));
  page.append("g").call(ticks(d3.axisLeft(y), height / 60));
  page.append("rect").attr("class", "frame").attr("width", width).attr("height", height);
  page.append("text").attr("class", "label").attr("x", width / 2).attr("y", height + 37).text(labels[0]);
  page.append("text").attr("class", "label").attr("transform", `translate(-48,${height / 2})rotate(-90)`).text(labels[1]);
  // A run that blows up is cut off far outside the frame, where a browser can still draw it.
  const near = { low: -1e5, high: 1e5 };
  const line = d3
    .line((point) => clamp(x(point[0]), near), (point) => clamp(y(point[1]), near))
    .defined((point) => point.every(Number.isFinite));
  // A discrete run has no states between its steps, so each is a stroke of no length with round ends.
  const run = (points) => (data.discrete ? points.map((point) => line([point]) ?? "").join("") : line(points));
  return { area, x, y, width, height, line, run };
}

const room = (parent) => Math.max(120, parent.node().clientWidth - MARGINS.left - MARGINS.right);

/** Adds a path for each outline that is not empty, and tells whether there was one. */
function paths(layer, kind, outlines) {
  const drawn = outlines.filter(Boolean);
  drawn.forEach((outline) => layer.append("path").attr("class", kind).attr("d", outline));
  return drawn.length > 0;
}

function key(list, kind, shape, label) {
  const item = list.append("li");
  paths(item.append("svg").attr("width", 24).attr("height", 14), kind, [shape]);
  item.append("span").text(label);
}

/** Returns each piece's projection, and whether both axes are positions. */
function plane({ across, up }) {
  if (across === TIME) return { shadows: [], positions: false };
  const { shadows, positions } = data.planes[Math.max(across, up)][Math.min(across, up)];
  const all = [...shadows, ...lifted.map((piece) => piece.projection(Math.min(across, up), Math.max(across, up)))];
  return { shadows: across < up ? all : all.map((shadow) => shadow.map(([a, b]) => [b, a])), positions };
}

/** Returns the intervals that show the whole state box, and those that close in on the set. */
function windows(view) {
  const box = extents(view, data.states);
  const { shadows, positions } = plane(view);
  const drawn = [
    ...[...shadows.flat(), ...data.starts.map((start) => project(view, 0, start))].map((point) =>
      point.map((value, i) => clamp(value, { low: grown(box[i], 0.4)[0], high: grown(box[i], 0.4)[1] }))),
    ...data.counterexamples.map((state) => project(view, 0, state)),
  ];
  const around = (points, share) => [0, 1].map((i) => grown(d3.extent(points, (point) => point[i]), share));
  const whole = around([...corners(...box), ...drawn], 0.04);
  if (view.across === TIME) whole[0] = box[0];
  if (shadows.flat().length === 0) return { whole, close: whole, share: 1 };
  const tight = around(drawn, 0.2);
  const longest = d3.max(tight, span);
  const close = tight
    .map((side) => (positions ? grown(side, (longest / span(side) - 1) / 2) : side))
    .map(([low, high], i) => [Math.max(low, whole[i][0]), Math.min(high, whole[i][1])]);
  return { whole, close, share: (span(close[0]) / span(whole[0])) * (span(close[1]) / span(whole[1])) };
}

function pictureFrame(view) {
  const parent = d3.select("#picture");
  const domains = windows(view)[view.zoomed ? "close" : "whole"];
  let width = room(parent);
  let height = Math.min(560, Math.max(280, 0.72 * width));
  const aspect = span(domains[0]) / span(domains[1]);
  if (plane(view).positions && aspect < 8 && aspect > 1 / 8) {
    [width, height] = [Math.min(width, height * aspect), Math.min(height, width / aspect)];
  }
  const labels = [view.across === TIME ? data.timeAxis : data.states[view.across].name, data.states[view.up].name];
  return axes(parent, domains, [Math.round(width), Math.round(height)], labels);
}

function drawPicture(view) {
  const frame = pictureFrame(view);
  const legend = d3.select("#legend").html("");
  const outline = (points) => points.length > 2 && `${frame.line(points)}Z`;
  const box = outline(corners(...extents(view, data.states)));
  frame.area.append("rect").attr("class", "outside").attr("width", frame.width).attr("height", frame.height);
  paths(frame.area, "allowed", [box]);
  paths(frame.area.append("clipPath").attr("id", "state-box"), null, [box]);
  const inBox = () => frame.area.append("g").attr("clip-path", "url(#state-box)");

  drawLost(view, frame, legend, outline);
  drawObstacles(view, frame, inBox(), legend, outline);
  const sliced = drawSet(view, frame, legend, outline);
  drawSides(view, frame, legend);
  if (paths(inBox(), "field", [arrows(view, frame)])) key(legend, "field", arrow(12, 7, 0, 20), data.fieldLabel);
  drawRuns(view, frame, legend);
  drawHeadings(view, frame, legend);
  d3.select("#caption").text(caption(view, sliced));
}

function drawObstacles(view, frame, layer, legend, outline) {
  const shapes = [...blocks(view).map(outline), ...walls(view, frame)];
  const { forbidden, occupied, points } = readings(view, frame);
  // Filling last hides the edges that lie inside another obstacle.
  paths(layer, "obstacle-edge", shapes);
  if (paths(layer, "obstacle", [...shapes, forbidden])) key(legend, "obstacle", PATCH, "Unsafe region");
  if (paths(layer, "occupied", [occupied])) key(legend, "occupied", PATCH, "Occupied or unknown");
  if (paths(layer, "points", [points])) key(legend, "points", "M10 5h4v4h-4z", "Points");
  if (!view.zoomed) key(legend, "outside", PATCH, "Outside the state box");
}

/** Redraws the sides of the box that are no walls, over the edges of the box and of the set. */
function drawSides(view, { area, line }, legend) {
  const [across, up] = extents(view, data.states);
  const sides = [0, 1].flatMap((end) => [
    [data.sides[view.across]?.[end], line(up.map((y) => [across[end], y]))],
    [data.sides[view.up][end], line(across.map((x) => [x, up[end]]))],
  ]);
  for (const [kind, label] of [["open", "Open side"], ["seam", "Seam of an angle"]]) {
    const lines = sides.filter(([side]) => side === kind).map(([, path]) => path);
    paths(area, "gap", lines);
    if (paths(area, kind, lines)) key(legend, kind, STROKE, label);
  }
}

/** Tells whether the plane meets the set. */
function drawSet(view, frame, legend, outline) {
  const beyond = corners(grown(frame.x.domain(), 0.1), grown(frame.y.domain(), 0.1));
  const slices = data.pieces.map((rows, k) => {
    if (data.curves[k].outputs.length === 0) return outline(slice(view, rows, beyond));
    // Tracing only within the piece's projection keeps a small piece sharp.
    const shadow = plane(view).shadows.length === pieceCount ? plane(view).shadows[k] : beyond;
    const around = corners(...[0, 1].map((i) => grown(d3.extent(shadow, (point) => point[i]), 0.01)));
    return curvedSlice(view, k, slice(view, rows, around)).map(outline).filter(Boolean).join("");
  });
  slices.push(...lifted.map((piece) => outline(piece.slice(view))));
  const union = frame.area.append("g").attr("class", "union");
  paths(union, "slice-edge", slices);
  const met = paths(union, "slice", slices);
  if (met) key(legend, "slice", PATCH, data.proved ? "Safe set" : "Unproved set");
  if (slices.length > 1 && paths(union, "piece", slices)) key(legend, "piece", STROKE, "Its pieces");
  if (data.states.length > 2 && data.projected && paths(frame.area, "shadow", plane(view).shadows.map(outline))) {
    key(legend, "shadow", STROKE, "The set's projection");
  }
  return met;
}

function drawRuns(view, { area, x, y, run }, legend) {
  for (const [kind, label] of RUNS) {
    const lines = data[kind].map(({ times, states }) =>
      run(withinTurn(states.map((state, k) => project(view, times[k], state)), [view.across, view.up])));
    if (paths(area, runClass(kind), lines)) key(legend, runClass(kind), RUN_KEY, label);
  }
  const marks = [["start", data.starts, dot, "Start"], ["counterexample", data.counterexamples, cross, "Counterexample"]];
  for (const [kind, states, shape, label] of marks) {
    for (const state of states) {
      const [across, up] = project(view, 0, state);
      const inPlane = state.every((value, i) => shows(view, i) || value === view.at[i]);
      paths(area, inPlane ? kind : `${kind} off-slice`, [shape([x(across), y(up)])]);
    }
    if (states.length > 0) key(legend, kind, shape([12, 7]), label);
  }
}

/** Shows which way a vehicle faces along its runs, where the plane has a heading. */
function drawHeadings(view, { area, x, y }, legend) {
  if (view.across === TIME) return;
  const { headings } = data.planes[Math.max(view.across, view.up)][Math.min(view.across, view.up)];
  for (const [state, gain, offset] of headings) {
    const darts = data.filtered.map(({ states }) => {
      let last = [Infinity, Infinity];
      return d3.range(1, 25).map((k) => {
        const pose = states[Math.floor((k * (states.length - 1)) / 24)];
        const way = [Math.cos, Math.sin].map((part) => part(gain * pose[state] + offset));
        if (view.across > view.up) way.reverse();
        const at = [x(pose[view.across]), y(pose[view.up])];
        if (!(Math.hypot(at[0] - last[0], at[1] - last[1]) >= 20)) return "";
        last = at;
        return dart(at, Math.atan2(y(way[1]) - y(0), x(way[0]) - x(0)));
      }).join("");
    });
    if (paths(area, "heading", darts)) key(legend, "heading", dart([11, 7], 0), `Heading ${data.states[state].name}`);
  }
}

function dart([left, top], angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const points = [[9, 0], [-7, 6], [-4, 0], [-7, -6]].map(([a, b]) => [left + a * cos - b * sin, top + a * sin + b * cos]);
  return `M${points.join("L")}Z`;
}

/** Lists states with their values, and gives a value that many share only once. */
function assignments(states) {
  const [usual, sharing] = d3.greatest(d3.group(states, ({ value }) => value), ([, group]) => group.length);
  const named = (some) => some.map(({ name, value }) => `${name}=${value}`).join(", ");
  if (sharing.length < 4) return named(states);
  const others = named(states.filter(({ value }) => value !== usual));
  return `${others && `${others}, and `}${usual} for all other states`;
}

function caption(view, sliced) {
  const hidden = data.states.flatMap(({ name }, i) => (shows(view, i) ? [] : { name, value: rounded(view.at[i], 4) }));
  return [
    hidden.length > 0 && `Slice at ${assignments(hidden)}.`,
    pieceCount > 0 && !sliced && "The set does not meet this slice.",
    hidden.length > 0 && "Runs are projected, so they may seem to cross an obstacle or leave the set. A faint mark lies in another slice.",
    lostCaption(view),
    ...data.sensors.map((sensor) => sensor.note),
  ].filter(Boolean).join(" ");
}

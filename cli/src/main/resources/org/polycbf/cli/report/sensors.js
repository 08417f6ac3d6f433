// What sensor files forbid in a plane, pixel by pixel.

const [FREE, NEAR, OCCUPIED, POINT] = [0, 1, 2, 3];

/** Returns a state's position in a sensor's frame, measured from its anchor. */
function position({ axes, origin, yaw, anchor }, state) {
  const offset = axes.map((axis, i) => state[axis] - origin[i]);
  return turn(offset, -yaw).map((value, i) => value - anchor[i]);
}

function turn(vector, angle) {
  if (angle === 0) return vector;
  const [x, y, ...others] = vector;
  return [Math.cos(angle) * x - Math.sin(angle) * y, Math.sin(angle) * x + Math.cos(angle) * y, ...others];
}

/** A cell is free if the last rim cell at or before it is not itself, and opens a free run. */
function isFree({ cells, opens }, cell) {
  const size = cell.length;
  const firstDifference = (k) => {
    let i = 0;
    while (i < size && cells[k * size + i] === cell[i]) i++;
    return i;
  };
  let [before, after] = [-1, opens.length];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    const i = firstDifference(middle);
    if (i === size) return false;
    if (cells[middle * size + i] < cell[i]) before = middle;
    else after = middle;
  }
  return opens[before] === "1" && firstDifference(before) === size - 1;
}

/** Raises each pixel of the mask to the level that one sensor gives it. */
function mark(mask, sensor, view, { x, y, width, height }) {
  const { axes, origin, yaw, anchor, pitch, cells, radius, grid } = sensor;
  const size = axes.length;
  const at = (i, j) => position(sensor, stateAt(view, x.invert(i + 0.5), y.invert(j + 0.5)));
  const first = at(0, 0);
  const [right, down] = [at(1, 0), at(0, 1)].map((next) => next.map((value, a) => value - first[a]));
  const half = pitch.map((side) => (grid ? side / 2 : 0));
  const reach = Math.hypot(...half) + radius;
  const [across, up] = [axes.indexOf(view.across), axes.indexOf(view.up)];

  const fill = ([left, end], [top, bottom], level, holds) => {
    for (let j = Math.max(0, top); j <= Math.min(height - 1, bottom); j++) {
      for (let i = Math.max(0, left); i <= Math.min(width - 1, end); i++) {
        if (mask[j * width + i] < level && holds(i, j)) mask[j * width + i] = level;
      }
    }
  };
  const span = (scale, centre, most) =>
    centre === undefined ? [0, most] : d3.extent([centre - reach, centre + reach], (end) => Math.floor(scale(end)));

  if (grid) {
    const cell = new Int32Array(size);
    fill([0, width], [0, height], OCCUPIED, (i, j) => {
      for (let a = 0; a < size; a++) cell[a] = Math.round((first[a] + i * right[a] + j * down[a]) / pitch[a]);
      return !isFree(sensor, cell);
    });
  }
  for (let k = 0; radius > 0 && k < cells.length; k += size) {
    const centre = pitch.map((side, a) => side * cells[k + a]);
    const place = turn(centre.map((value, a) => value + anchor[a]), yaw).map((value, a) => value + origin[a]);
    if (axes.some((axis, a) => !shows(view, axis) && Math.abs(place[a] - view.at[axis]) > reach)) continue;
    fill(span(x, place[across], width), span(y, place[up], height), NEAR, (i, j) => {
      let squared = 0;
      for (let a = 0; a < size; a++) {
        const gap = Math.abs(first[a] + i * right[a] + j * down[a] - centre[a]) - half[a];
        if (gap > 0) squared += gap * gap;
      }
      return squared < radius * radius;
    });
    if (!grid && across >= 0 && up >= 0) {
      const [i, j] = [Math.round(x(place[across])), Math.round(y(place[up]))];
      fill([i - 1, i], [j - 1, j], POINT, () => true);
    }
  }
}

/** Returns paths for all that is forbidden, for the cells that are not free, and for the points. */
function readings(view, frame) {
  if (data.sensors.length === 0) return {};
  const { width, height } = frame;
  const mask = new Uint8Array(width * height).fill(FREE);
  data.sensors.forEach((sensor) => mark(mask, sensor, view, frame));
  const path = (least, most) => {
    const strips = [];
    for (let j = 0; j < height; j++) {
      for (let i = 0, from = 0; i <= width; i++) {
        if (i < width && mask[j * width + i] >= least && mask[j * width + i] <= most) continue;
        if (from < i) strips.push(`M${from} ${j}H${i}v1H${from}z`);
        from = i + 1;
      }
    }
    return strips.join("");
  };
  return { forbidden: path(NEAR, POINT), occupied: path(OCCUPIED, OCCUPIED), points: path(POINT, POINT) };
}

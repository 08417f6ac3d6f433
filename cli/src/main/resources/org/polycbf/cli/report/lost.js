// The states that are proved lost. The page has them for some slices, and guesses at no other.

/** Returns the values of a state at which there are slices, if there are any. */
const stops = (state) => data.lost?.stops[state];

/** Returns the stop nearest to a slider's value, or that value if it has none. */
const nearestStop = (state, value) => d3.least(stops(state) ?? [value], (stop) => Math.abs(stop - value));

/** Returns the loops round the lost states in a view's slice, or nothing if the page lacks it. */
function lostLoops(view) {
  const isNear = (value, i) => Math.abs(value - view.at[i]) <= 1e-9 * (data.states[i].high - data.states[i].low);
  const found = data.lost?.slices.find(({ across, up, at }) =>
    shows(view, across) && shows(view, up) && at.every((value, i) => shows(view, i) || isNear(value, i)));
  const scales = extents(view, data.states).map((ends) => d3.scaleLinear([0, data.lost?.units], ends));
  const order = found?.across === view.across ? [0, 1] : [1, 0];
  return found?.loops.map((loop) =>
    d3.range(0, loop.length, 2).map((k) => order.map((offset, i) => scales[i](loop[k + offset]))));
}

function drawLost(view, frame, legend, outline) {
  const loops = lostLoops(view);
  if (!loops) return;
  paths(frame.area, "lost", [loops.map(outline).filter(Boolean).join("")]);
  key(legend, "lost", PATCH, "Proved lost");
  key(legend, "allowed", PATCH, "Undecided");
}

function lostCaption(view) {
  if (!data.lost || lostLoops(view)) return "";
  const known = stops(0) ? "the first slice, and for those with one slider moved from it" : "the first slice";
  return `Lost states are not shown here: the page has them for ${known}. plot --ceiling draws any slice.`;
}

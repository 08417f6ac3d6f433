// The margin, the inputs and the states over time, from one start.

/** Lists the charts, each with the values of a run and the limits to mark. */
function quantities() {
  const ends = ({ low, high }) => [low, high].filter(Number.isFinite);
  const walls = ({ low, high }, i) => [low, high].filter((_, end) => data.sides[i][end] === "wall");
  const columns = (ranges, field, kind, limits) =>
    ranges.map((range, i) => ({
      name: range.name,
      note: limits(range, i).length > 0 ? `${kind}, with its limits` : kind,
      limits: limits(range, i),
      state: field === "states" ? i : undefined,
      values: (run) => run[field].map((row) => row[i]),
      readings: field === "states" && data.noisy[i] ? (run) => run.readings.map((row) => row[i]) : undefined,
    }));
  const margin = {
    name: "Margin",
    note: "depth in the set, in half-widths of the state box",
    limits: [0],
    values: (run) => run.margins,
    // A start on the boundary has no depth but rounding to set the scale by.
    matters: (margins) => [margins[0], d3.max(margins), 0.01],
  };
  return [
    ...(pieceCount > 0 ? [margin] : []),
    ...columns(data.inputs, "inputs", data.delayed ? "input as it acts" : "input", ends),
    ...columns(data.states, "states", "state", walls),
  ];
}

/** Shows the limits and what matters of the runs, but no more of a runaway than leaves those legible. */
function chartDomain({ limits, values, state, matters = (series) => series }, start) {
  if (data.sides[state]?.[0] === "seam") return grown([data.states[state].low, data.states[state].high], 0.06);
  const finite = (run) => (run ? values(run).filter(Number.isFinite) : []);
  const [filtered, unfiltered] = [data.filtered[start], data.unfiltered[start]].map(finite);
  const needed = d3.extent([...limits, ...(limits.length > 1 ? unfiltered.slice(0, 1) : matters(filtered))]);
  const all = d3.extent([...limits, ...filtered, ...unfiltered]);
  if (!(span(all) > 0)) return [(all[0] ?? 0) - 1, (all[0] ?? 0) + 1];
  const [low, high] = span(needed) > 0 ? grown(needed, 0.5) : all;
  return grown([Math.max(low, all[0]), Math.min(high, all[1])], 0.06);
}

function drawCharts(start) {
  const runs = RUNS.filter(([kind]) => data[kind][start]);
  const outcomes = d3.select("#outcomes").html("");
  runs.forEach(([kind, label]) => key(outcomes, runClass(kind), RUN_KEY, `${label}, the state ${data[kind][start].outcome}`));
  const read = data.noisy.includes(true) && data.filtered[start];
  if (read) key(outcomes, "reading", STROKE, "The filter's readings of the true state");
  const cells = d3.select("#charts").html("").selectAll().data(quantities()).join("div");
  // Measuring a cell lays out the whole page, which is slow once for each of many states.
  const width = room(cells);
  cells.each(function (quantity) {
    const cell = d3.select(this);
    cell.append("h3").text(`${quantity.name} `).append("span").attr("class", "note").text(quantity.note);
    const domains = [[0, data.duration], chartDomain(quantity, start)];
    const { area, line, run } = axes(cell, domains, [width, 130], [data.timeAxis, quantity.name]);
    const over = (times, values) => withinTurn(d3.zip(times, values), [TIME, quantity.state]);
    paths(area, "limit", quantity.limits.map((limit) => line([[0, limit], [data.duration, limit]])));
    if (read && quantity.readings) paths(area, "reading", [line(over(read.times, quantity.readings(read)))]);
    for (const [kind] of runs) {
      paths(area, runClass(kind), [run(over(data[kind][start].times, quantity.values(data[kind][start])))]);
    }
  });
}

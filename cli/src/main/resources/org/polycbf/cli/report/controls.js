// What the reader may choose, and the first drawing.

const names = data.states.map(({ name }) => name);
const view = {
  across: names.length > 1 ? data.axes[0] : TIME,
  up: data.axes[Math.min(1, names.length - 1)],
  at: data.focus.slice(),
};
view.zoomed = data.sensors.length > 0 && windows(view).share < 0.4;
const controls = d3.select("#controls");
let chosenStart = 0;

function options(select, labels) {
  select.selectAll().data(labels).join("option").attr("value", (_, i) => i).text((label) => label);
}

function addAxis(axis, other, text) {
  const label = controls.append("label");
  label.append("span").text(text);
  const select = label.append("select").attr("id", axis).call(options, names);
  select.on("change", ({ target }) => {
    // Choosing the other axis's state swaps the two.
    if (Number(target.value) === view[other]) view[other] = view[axis];
    view[axis] = Number(target.value);
    update();
  });
}

function addSlider({ name, low, high }, i) {
  const row = controls.select("#sliders").append("div").datum(i).attr("class", "slider");
  row.append("span").text(name);
  // A counterexample may lie outside the state box.
  const [min, max] = d3.extent([low, high, data.focus[i]]);
  for (const type of ["range", "number"]) {
    const input = row.append("input").attr("type", type).attr("id", `${type}-${i}`).attr("aria-label", name);
    const stepped = type === "range" && stops(i);
    // A step that rounding made too long would leave the last stop out of reach.
    input.attr("min", min).attr("max", max).attr("step", stepped ? ((1 - 1e-12) * (max - min)) / (stops(i).length - 1) : "any");
    input.on("input", ({ target }) => {
      if (!Number.isFinite(target.valueAsNumber)) return;
      view.at[i] = stepped ? nearestStop(i, target.valueAsNumber) : clamp(target.valueAsNumber, { low: min, high: max });
      update(target);
    });
  }
}

/** Makes the controls, but for one that is being typed in, and the picture agree with the view. */
function update(source) {
  controls.select("#across").property("value", view.across);
  controls.select("#up").property("value", view.up);
  controls.selectAll(".slider").property("hidden", (i) => shows(view, i));
  controls.selectAll(".slider input").each(function () {
    const value = view.at[d3.select(this.parentNode).datum()];
    if (this !== source) this.value = this.type === "range" ? value : rounded(value, 4);
  });
  drawPicture(view);
}

if (names.length > 2) {
  addAxis("across", "up", "Across");
  addAxis("up", "across", "Up");
  controls.append("div").attr("id", "sliders");
  data.states.forEach(addSlider);
  const home = data.counterexamples.length > 0 ? "Slice through the counterexample" : "Reset the slice";
  controls.append("div").append("button").attr("id", "reset").text(home).on("click", () => {
    view.at = data.focus.slice();
    update();
  });
}
if (names.length > 1 && pieceCount > 0) {
  const label = controls.append("label");
  label.append("input").attr("type", "checkbox").property("checked", view.zoomed).on("change", ({ target }) => {
    view.zoomed = target.checked;
    update();
  });
  label.append("span").text("Zoom to the set");
}

const starts = data.starts.map((start) => start.map((value, i) => `${names[i]}=${rounded(value, 4)}`).join(", "));
if (starts.length > 1) {
  const select = d3.select("#choice").append("label").text("From ").append("select").call(options, starts);
  select.on("change", ({ target }) => drawCharts((chosenStart = Number(target.value))));
} else {
  d3.select("#choice").text(starts.length > 0 ? `From ${starts[0]}:` : "There is no start to run from. Name one with --start.");
}

function drawAll() {
  update();
  if (starts.length > 0) drawCharts(chosenStart);
}

addEventListener("resize", drawAll);
drawAll();

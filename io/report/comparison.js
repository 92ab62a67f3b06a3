// Sets side by side the data of two reports, which io/results/comparison.cpp has taken from them.

const {runs, figures} = JSON.parse(select("#data").textContent);
const letters = ["A", "B"];
const meshes = runs.map((run) => wallMesh(run.shape));
const fieldIn = (run, label) => run.fields.findIndex((field) => field.label === label);

function showWalls() {
  const [chooser, slider] = ["#field", "#time"].map(select);
  const fields = runs[0].fields.filter(({label}) => fieldIn(runs[1], label) >= 0);
  fields.forEach(({label, unit}, k) => (add(chooser, "option", `${label} [${unit}]`).value = k));
  const times = [...new Set(runs.flatMap((run) => run.frames.map((frame) => frame.time)))].sort((a, b) => a - b);
  Object.assign(slider, {max: times.length - 1, value: times.indexOf(runs[0].frames[runs[0].hottest_frame].time), disabled: times.length === 1});
  const views = runs.map((run, k) => {
    const box = add(select("#runs"), "div");
    add(box, "h3", `${letters[k]}: ${run.summary.name}`);
    add(box, "p", `${run.source}; ${several(run.summary.warnings.length, "warning")}. ${run.verdict?.text ?? ""}`, "quiet");
    return add(select("#runs"), "canvas", "", "vehicle");
  }).map((canvas, k) => {
    select("#runs").append(Object.assign(canvas, {tabIndex: 0}));
    return new VehicleView(canvas, meshes[k], runs[k].probes, (spot) => {
      if (spot) select("#reading").textContent = `${letters[k]}: ${figure(spot.value)} at ${place(spot.position)}`;
    });
  });
  views.forEach((view, k) => (view.onDraw = () => {
    const other = views[1 - k];
    if (["yaw", "pitch", "zoom", "shift"].every((key) => String(other[key]) === String(view[key]))) return;
    Object.assign(other, {yaw: view.yaw, pitch: view.pitch, zoom: view.zoom, shift: view.shift}).draw();
  }));
  const chart = addChart(select("#curves .charts"));
  chooser.oninput = slider.oninput = () => {
    const {label, unit} = fields[chooser.value];
    const frames = runs.map((run) => run.frames[cheapest(run.frames, (frame) => Math.abs(frame.time - times[slider.value]))]);
    const packed = frames.map((frame, k) => frame.fields[fieldIn(runs[k], label)]);
    const values = packed.map((field, k) => fieldValues(meshes[k], field));
    const [low, high] = [Math.min(...packed.map((field) => field.low)), Math.max(...packed.map((field) => field.high))];
    views.forEach((view, k) => view.colour(values[k], low, high));
    showScale(low, high, unit);
    select("#clock").textContent = frames.map((frame, k) => `${letters[k]} ${figure(frame.time, 5)} s`).join(", ");
    chart.show(`${label} along the body`, "x [m]", `${label} [${unit}]`, frames.flatMap((frame, k) => {
      const {leeward, names} = sidesIn(frame.wind);
      const lines = meridians(meshes[k], values[k], leeward);
      if (runs[k].shape.space === "revolved") return [{label: letters[k], points: lines.windward, colour: inks[k]}];
      return [lines.windward, lines.leeward].map((points, side) => ({label: `${letters[k]}, ${names[side].toLowerCase()}`, points, colour: inks[k], dashed: side}));
    }));
  };
  chooser.oninput();
}

function showFigures() {
  addTable(select("#figures .wide"), ["", ...letters, "B − A", "Change"], figures.map(([name, a, b]) => {
    const {label, scale} = measureOf(name);
    return [label, ...[a, b, b - a].map((value) => figure(value / scale)),
            Math.abs(a) > 1e-3 * Math.abs(b) ? `${b >= a ? "+" : ""}${(100 * (b - a) / Math.abs(a)).toFixed(1)}%` : ""];
  }));
}

/** Each line of a case, after the keys of the lines that it is indented under. */
function placedLines(text) {
  const open = [];
  return text.trimEnd().split("\n").map((line) => {
    const indent = line.search(/\S/);
    while (open.length && open.at(-1).indent >= indent) open.pop();
    const placed = [...open.map(({key}) => key), line.trim()].join(" ");
    open.push({indent, key: line.trim()});
    return placed;
  });
}

function showChanges() {
  const lines = runs.map((run) => placedLines(run.case));
  lines.forEach((own, k) => {
    const others = new Set(lines[1 - k]);
    const box = add(select("#changes .pair"), "div");
    add(box, "h3", `Only in ${letters[k]}`);
    add(box, "pre", own.filter((line) => !others.has(line)).join("\n") || "Nothing, though the files that they name may differ.");
  });
}

function showHistories() {
  if (runs.every((run) => run.history.time.length === 1)) return;
  const plot = (title, field, valuesIn) => {
    const {label, unit} = runs[0].fields[field];
    addChart(select("#curves .charts")).show(`${label}, ${title}`, "Time [s]", `${label} [${unit}]`, runs.map((run, k) => (
      {label: letters[k], points: valuesIn(run)[field].map((value, row) => [run.history.time[row], value])})));
  };
  const probeIn = (run, name) => run.probes.find((probe) => probe.name === name);
  const fields = runs.every((run) => run.layers.length) ? [0, 1, 2] : [0, 1];
  for (const field of fields) plot("greatest on the wall", field, (run) => run.history.maxima);
  for (const {name} of runs[0].probes.filter((probe) => probeIn(runs[1], probe.name)).slice(0, 8)) {
    for (const field of fields) plot(`at ${name}`, field, (run) => probeIn(run, name).fields);
  }
}

select("main").hidden = false;
for (const show of [showWalls, showFigures, showChanges, showHistories]) show();
select("#plain-verdict").remove();  // It stays if anything above fails.

// Fills the page's sections from the data that io/results/report.cpp writes.

const data = JSON.parse(select("#data").textContent);
const {summary} = data;
const labelOf = (field) => `${data.fields[field].label} [${data.fields[field].unit}]`;
const [heatFlux, ...band] = [1, 3, 4];  // Places among the fields.
const when = (time) => (data.duration > 0 ? `, ${figure(time, 5)}\u00a0s` : "");

/** Brings the picture to a {position, time, field, doubt}, of which only the first is needed. `showWall` sets it. */
let showPlace;

/** Neighbouring layers of one material and limit are one row, with the hottest of them. */
function layerGroups() {
  const groups = [];
  for (const layer of data.layers) {
    const last = groups.at(-1);
    if (last && ["zone", "material", "limit"].every((key) => last[key] === layer[key])) {
      Object.assign(last, layer.peak > last.peak ? layer : {}, {to: layer.layer});
    } else {
      groups.push({...layer, from: layer.layer, to: layer.layer});
    }
  }
  return groups;
}

function showMargins() {
  const groups = layerGroups();
  const margin = (group) => group.limit - group.peak;
  if (!groups.length) return;
  const rows = addTable(select("#margins"), ["Zone", "Layer", "Material", "Peak [K]", "Limit [K]", "Margin [K]", "At"],
    groups.map((group) => [
      group.zone, group.from === group.to ? group.from : `${group.from} to ${group.to}`, group.material, group.peak.toFixed(0),
      ...(group.limit === null ? ["none", ""] : [group.limit.toFixed(0), margin(group).toFixed(0)]),
      place(group.position) + when(group.time),
    ]));
  rows.forEach((row, k) => {
    row.classList.toggle("bad", groups[k].limit !== null && margin(groups[k]) < 0);
    onPress(row, () => showPlace(groups[k]));
  });
}

function addCard(parent, title, value, remark) {
  const box = add(parent, "div", title);
  add(box, "b", value);
  add(box, "p", remark, "quiet");
  return box;
}

function showVerdict() {
  select("#byline").textContent = `aeroheat ${summary.aeroheat_version}`;
  showHeadline(data.verdict, data.advice);
  if (data.verdict.position) onPress(select("#headline"), () => showPlace(data.verdict));
  select("#overview").classList.toggle("warned", data.advice.length > 0);
  showAdvice(data.advice).forEach((item, k) => data.advice[k].position && onPress(item, () => showPlace(data.advice[k])));
  const card = (...words) => addCard(select("#peaks"), ...words);
  for (const [key, scale, unit, matters] of [["wall_temperature", 1, "K", true], ["back_temperature", 1, "K", data.layers.length],
                                             ["heat_flux", 1e3, "kW/m²", true], ["heat_load", 1e6, "MJ/m²", data.duration],
                                             ["recession", 1e-3, "mm", true]]) {
    if (!(key in summary.peak)) continue;
    const {position, time} = summary.peak_at[key];
    const value = summary.peak[key] / scale;
    const range = key === "heat_flux" && data.peak_band ? `; likely ${data.peak_band.map((share) => figure(share * value, 3)).join(" to ")}` : "";
    if (!matters) continue;
    const field = data.fields.findIndex(({label}) => label.toLowerCase() === key.replace("_", " "));
    onPress(card(`Peak ${key.replace("_", " ")}`, `${figure(value)} ${unit}`, place(position) + when(time) + range),
            () => showPlace({position, time, field: Math.max(field, 0)}));
  }
  const {doubtful_area_share: share, ...reasons} = summary.validity;
  const listed = Object.entries(reasons).filter(([, part]) => part > 0).sort((a, b) => b[1] - a[1]);
  card("Area outside the method", `${figure(100 * share, 3)}%`,
       listed.map(([name, part]) => `${name.replace("_", " ")} ${figure(100 * part, 2)}%`).join(", ") + (listed.length && data.duration ? ", each at its worst" : ""));
  showMargins();
  const sized = Object.entries(summary.sizing?.thickness ?? {});
  if (sized.length) {
    const {peak, limit} = summary.sizing;
    addTable(select("#margins"), ["Sized zone", "Thickness [mm]", "Limited face, with factor and soak [K]", "Limit [K]"],
             sized.map(([zone, metres]) => [zone, figure(1e3 * metres), peak[zone].temperature.toFixed(1), limit[zone].toFixed(1)]));
  }
}

function showWall() {
  const mesh = wallMesh(data.shape);
  const [chooser, slider, wholeFlight] = ["#field", "#time", "#whole-flight"].map(select);
  data.fields.forEach((_, field) => (add(chooser, "option", labelOf(field)).value = field));
  Object.assign(slider, {max: data.frames.length - 1, value: data.hottest_frame, disabled: data.frames.length === 1});
  const tell = (spot) => {
    select("#reading").textContent = spot ? `${labelOf(chooser.value)}: ${figure(spot.value)} at ${place(spot.position)}`
      : "Drag to turn, shift-drag to move, click and scroll to zoom, double-click to reset. Point to read a value.";
  };
  tell(null);
  const view = new VehicleView(select("#vehicle"), mesh, data.probes, tell);
  const lineCharts = [addChart(select("#wall-charts")), addChart(select("#wall-charts"))];
  const profileChart = data.probes.some((probe) => probe.depths.length > 1) && addChart(select("#wall-charts"));

  let mask;  // Of the validity flags that are shown; all by default.
  const update = () => {
    const frame = data.frames[slider.value];
    const field = Number(chooser.value);
    const ranges = (wholeFlight.checked ? data.frames : [frame]).map(({fields}) => fields[field]);
    const [low, high] = [Math.min(...ranges.map((range) => range.low)), Math.max(...ranges.map((range) => range.high))];
    view.colour(fieldValues(mesh, frame.fields[field], mask), low, high);
    select("#clock").textContent = `${figure(frame.time, 5)} s`;
    showScale(low, high, data.fields[field].unit);

    const {leeward, names} = sidesIn(frame.wind);
    const sides = data.shape.space === "revolved" ? [["", "windward"]] : [[names[0], "windward"], [names[1], "leeward"]];
    const linesOf = (shown) => meridians(mesh, fieldValues(mesh, frame.fields[shown], mask), leeward);
    [heatFlux, field === heatFlux ? 0 : field].forEach((shown, k) => {
      const lines = linesOf(shown);
      const bounds = shown === heatFlux ? band.map(linesOf) : [];
      lineCharts[k].show(`${data.fields[shown].label} along the body${bounds.length ? ", with its band" : ""}${when(frame.time)}`, "x [m]", labelOf(shown),
                         sides.map(([label, side]) => ({label, points: lines[side], band: bounds.map((bound) => bound[side])})));
    });
    if (!profileChart) return;
    profileChart.show(`Through the wall${when(frame.time)}`, "Depth [mm]", "Temperature [K]", data.probes.map((probe, k) => (
      {label: probe.name, points: frame.profiles[k].map((kelvin, point) => [1e3 * (frame.depths?.[k] ?? probe.depths)[point], kelvin])})));
  };
  for (const control of [slider, wholeFlight]) control.oninput = update;
  chooser.oninput = () => {
    mask = undefined;
    update();
  };
  showPlace = ({position, time, field = 0, doubt}) => {
    const flagged = (frame) => fieldValues(mesh, frame.fields.at(-1), doubt).reduce((sum, value) => sum + value, 0);
    mask = doubt || undefined;
    chooser.value = doubt ? data.fields.length - 1 : field;
    if (doubt) slider.value = cheapest(data.frames, (frame) => -flagged(frame));
    else if (time !== undefined) slider.value = cheapest(data.frames, (frame) => Math.abs(frame.time - time));
    update();
    view.mark(position);
    select("#reading").textContent = `The ring is at ${place(position)}.${doubt ? " The area that this warning is about is yellow." : ""} Double-click to reset.`;
    select("#vehicle").scrollIntoView({block: "nearest"});
  };
  update();
}

function showHistories() {
  const section = select("#histories");
  const {time, maxima} = data.history;
  if (data.hidden_probes) add(section, "p", `history.csv has ${several(data.hidden_probes, "more probe")}.`, "quiet");
  if (time.length === 1) {
    section.hidden = !data.probes.length;
    section.firstChild.textContent = "Probes";
    addTable(section, ["Probe", "At", ...(data.probes[0]?.fields ?? []).map((_, field) => labelOf(field))],
             data.probes.map((probe) => [probe.name, place(probe.position), ...probe.fields.map(([value]) => figure(value))]));
    return;
  }
  const overTime = (values) => values.map((value, row) => [time[row], value]);
  maxima.slice(0, data.layers.length ? 3 : 2).forEach((greatest, field) => {
    addChart(select("#histories .charts")).show(data.fields[field].label, "Time [s]", labelOf(field), [
      ...data.probes.map((probe) => ({label: probe.name, points: overTime(probe.fields[field]),
                                      band: field === heatFlux ? band.map((bound) => overTime(probe.fields[bound])) : []})),
      {label: "Greatest on the wall", points: overTime(greatest), dashed: true}]);
  });
  if (!data.probes[0]?.fronts) return;
  ["Recession", "Char depth", "Pyrolysis depth"].forEach((title, front) => {
    addChart(select("#histories .charts")).show(title, "Time [s]", `${title} [mm]`,
      data.probes.map((probe) => ({label: probe.name, points: overTime(probe.fronts[front])})));
  });
}

/** Where the flight's air has this pressure [km]. An Euler solution has a pressure, and no altitude of its own. */
function altitudeAt(pressure) {
  const scaleHeight = 7;  // km; only beyond the flight's pressures, where stored solutions may lie
  const upwards = [...data.flight].sort((a, b) => b.pressure - a.pressure);
  const next = upwards.findIndex((state) => state.pressure < pressure);
  const from = next < 0 ? upwards.at(-1) : upwards[Math.max(0, next - 1)];
  const to = upwards[next];
  const slope = next > 0 ? (to.altitude - from.altitude) / Math.log(from.pressure / to.pressure) : scaleHeight;
  return from.altitude + slope * Math.log(from.pressure / pressure);
}

function showFlight() {
  const {flight} = data;
  const anchors = data.anchors.map((anchor) => ({...anchor, altitude: altitudeAt(anchor.pressure)}));
  select("#flight").hidden = flight.length === 1;
  if (flight.length === 1) return;
  const labels = {time: "Time [s]", mach: "Mach number", altitude: "Altitude [km]", pressure: "Ambient pressure [Pa]",
                  angle_of_attack: "Angle of attack [deg]", sideslip: "Sideslip [deg]"};
  const height = flight.every((state) => state.altitude !== null) ? "altitude" : "pressure";
  const plot = (title, x, y) => {
    const points = (states) => states.map((state) => [state[x], state[y]]);
    const series = x === "mach" && anchors.length
      ? [{label: "Flight", points: points(flight)}, {label: "Euler solutions", points: points(anchors), dots: true}] : [{points: points(flight)}];
    addChart(select("#flight .charts")).show(title, labels[x], labels[y], series);
  };
  plot("Speed", "time", "mach");
  plot("Height", "time", height);
  plot("Corridor", "mach", height);
  if (flight.some((state) => state.angle_of_attack)) plot("Incidence", "mach", "angle_of_attack");
  if (flight.some((state) => state.sideslip)) plot("Sideslip", "mach", "sideslip");
}

function showEntry() {
  const {entry, peak, peak_at: peakAt} = summary;
  select("#entry").hidden = !entry;
  if (!entry) return;
  const gravity = 9.80665;
  const card = (...words) => addCard(select("#entry .cards"), ...words);
  const at = (key) => `at ${figure(peakAt[key].altitude / 1e3)} km${when(peakAt[key].time)}`;
  const endings = {mach: "at its last Mach number", altitude: "at its last altitude", time: "at its last time", ground: "on the ground",
                   skip_out: "as it skips out", orbit: "still aloft"};
  card("Peak deceleration", `${figure(peak.acceleration / gravity, 3)} g`, `${figure(peak.acceleration)} m/s², ${at("acceleration")}`);
  card("Peak dynamic pressure", `${figure(peak.dynamic_pressure / 1e3)} kPa`, at("dynamic_pressure"));
  card("Range", `${figure(entry.range / 1e3)} km`,
       `${Math.abs(entry.crossrange / 1e3).toFixed(1)} km across; it ends ${endings[entry.ending]}${when(entry.duration)}`);
  card("Ballistic coefficient", `${figure(entry.ballistic_coefficient, 3)} kg/m²`,
       `lift over drag ${entry.lift_to_drag.toFixed(3)}${entry.mass_lost ? `; ${figure(entry.mass_lost, 3)} kg ablates` : ""}`);
  if (entry.trim) card("Trim", `${figure(entry.trim.angle_of_attack, 3)}°`, entry.trim.stable ? "statically stable" : "statically UNSTABLE");
  const path = data.path.map((point) => ({...point, acceleration: point.acceleration / gravity}));
  const labels = {time: "Time [s]", altitude: "Altitude [km]", velocity: "Velocity [km/s]", range: "Range [km]",
                  acceleration: "Deceleration [g]", dynamic_pressure: "Dynamic pressure [kPa]"};
  for (const [title, x, y] of [["Deceleration", "time", "acceleration"], ["Dynamic pressure", "time", "dynamic_pressure"],
                               ["The path", "range", "altitude"], ["Slowing down", "velocity", "altitude"]]) {
    addChart(select("#entry .charts")).show(title, labels[x], labels[y], [{points: path.map((point) => [point[x], point[y]])}]);
  }
}

function showCorrections() {
  const {viscous, references} = summary.flow;
  select("#corrections").hidden = !viscous.length && !references.length;
  const percent = (share) => (100 * share).toFixed(1);
  const headings = ["Mean change [%]", "Ratio, on nine tenths of the wall"];
  const change = ({ratio}) => [percent(ratio.mean_change), `${ratio.low.toFixed(2)} to ${ratio.high.toFixed(2)}`];
  if (viscous.length) {
    addTable(select("#corrections .wide"), ["Navier-Stokes solution", ...headings, "Cells", "Mesh error, mean and at the peak [%]", "Unsettled, unresolved [% of the heat]", "y⁺"],
             viscous.map((one) => [`Mach ${figure(one.mach, 3)}${when(one.time)}${one.reused ? ", stored" : ""}`, ...change(one), one.cells,
                                   `${percent(one.mesh_error)}, ${percent(one.peak_mesh_error)}`,
                                   `${percent(one.unsettled_share)}, ${percent(one.unresolved_share)}`, figure(one.y_plus, 2)]));
  }
  if (references.length) {
    addTable(select("#corrections .wide"), ["Reference", ...headings, "Points", "Wall covered [%]", "Misfit, mean and worst [%]"],
             references.map((one) => [one.file, ...change(one), one.points, percent(one.covered_share), `${percent(one.mean_misfit)}, ${percent(one.worst_misfit)}`]));
  }
}

function showConvergence() {
  const {anchors} = data;
  const {wall, mesh, flow} = summary;
  select("#convergence p").textContent = [
    `The wall has ${mesh.wall_nodes} solved nodes.`,
    wall.time_steps ? `It took ${wall.time_steps} time steps.` : "",
    data.layers.length ? `Its energy balance is off by ${figure(100 * Math.abs(wall.energy_balance_error), 2)}% of the heat exchanged.` : "",
    anchors.length ? `The flow comes from ${several(anchors.length, "Euler solution")}${flow.reused ? `, ${flow.reused} of them stored` : ""}.`
                   : "No Euler solution was used.",
    flow.viscous.length ? `The heating is corrected by ${several(flow.viscous.length, "Navier-Stokes solution")}.` : "",
  ].join(" ");
  if (!anchors.length) return;
  const traced = anchors.filter((anchor) => anchor.trace.length);
  for (const [column, title, label] of traced.length ? [[1, "Residual", "Root mean square, scaled"], [2, "Wall pressure", "Largest change [%]"]] : []) {
    addChart(select("#convergence .charts"), {logarithmic: true}).show(title, "Iteration on the last mesh", label, traced.map((anchor) => ({
      label: `Mach ${figure(anchor.mach, 3)}, ${figure(anchor.pressure, 3)} Pa, ${figure(anchor.angle_of_attack, 2)}°`
             + (anchor.sideslip ? `, slip ${figure(anchor.sideslip, 2)}°` : ""),
      points: anchor.trace.filter((state) => state[column] > 0).map((state) => [state[0], state[column]]),
    })));
  }
  addTable(select("#convergence .wide"),
           ["Mach", "Pressure [Pa]", "Incidence [deg]", "Sideslip [deg]", "Cells", "Iterations", "Residual", "Wall pressure moves [%]"],
           anchors.map((a) => [figure(a.mach), figure(a.pressure), figure(a.angle_of_attack, 3), figure(a.sideslip, 3), a.cells, a.iterations,
                               a.residual.toExponential(1), figure(a.wall_change, 2)]));
}

select("main").hidden = false;
for (const show of [showVerdict, showWall, showHistories, showEntry, showCorrections, showFlight, showConvergence]) show();
select("#plain-verdict").remove();  // It stays if anything above fails.

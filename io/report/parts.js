// Text, tables and charts. Whatever the user wrote goes into the page as text, never as markup.

const select = (selector) => document.querySelector(selector);

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text, className}));
}

function figure(value, digits = 4) {
  const size = Math.abs(value);
  return size && (size < 1e-4 || size >= 1e7) ? value.toExponential(1) : String(Number(value.toPrecision(digits)));
}

const place = (position) => `(${position.map((part) => figure(Math.abs(part) < 1e-7 ? 0 : part, 3)).join(", ")})\u00a0m`;
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const several = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Returns the rows' elements. */
function addTable(parent, headings, rows) {
  const table = add(parent, "table");
  const head = add(table, "tr");
  for (const heading of headings) add(head, "th", heading);
  return rows.map((cells) => {
    const row = add(table, "tr");
    for (const cell of cells) add(row, "td", cell);
    return row;
  });
}

/** Makes an element a button, for the pointer and the keyboard. Only the last one pressed stays marked. */
function onPress(element, act) {
  const press = () => {
    document.querySelectorAll(".shown").forEach((other) => other.classList.remove("shown"));
    element.classList.add("shown");
    act();
  };
  Object.assign(element, {tabIndex: 0, onclick: (event) => event.target.closest("summary") || press()});
  element.onkeydown = (event) => event.key === "Enter" && event.target === element && press();
  element.classList.add("placed");
}

function showHeadline({text, kind}, advice) {
  const reminder = advice.length ? ` Read the ${advice.length > 1 ? `${advice.length} warnings` : "warning"} too.` : "";
  Object.assign(select("#headline"), {textContent: text + reminder, className: ["", "good", "bad"][kind]});
}

/** Lists the warnings under what the user must do about them. Returns their elements. */
function showAdvice(advice) {
  let list;
  return advice.map(({action, title, text, warnings = []}, k) => {
    if (action !== advice[k - 1]?.action) {
      add(select("#warnings"), "h3", title);
      list = add(select("#warnings"), "ul", "", `action-${action}`);
    }
    const item = add(list, "li");
    add(item, "span", sentence(text));
    if (warnings.length < 2) return item;
    const rest = add(item, "details");
    add(rest, "summary", `The other ${warnings.length - 1} in full`);
    for (const warning of warnings.slice(1)) add(rest, "p", sentence(warning));
    return item;
  });
}

/** How to show a number of summary.json, which is in SI: its title, a label with a unit, and the size of that unit. */
function measureOf(path) {
  const units = [[/position\.\d$|centre|standoff|length$/, "m", 1], [/\.time$/, "s", 1], [/temperature$|margin$|limit/, "K", 1],
                 [/heat_flux(_low|_high)?$/, "kW/m²", 1e3], [/heat_load$/, "MJ/m²", 1e6], [/thickness|recession|_depth$/, "mm", 1e-3],
                 [/mass(_lost)?$/, "kg", 1], [/pressure$|stress$/, "Pa", 1], [/range$|altitude$/, "km", 1e3], [/duration$/, "s", 1],
                 [/acceleration$/, "m/s²", 1], [/area$/, "m²", 1]];
  const [, unit, scale] = units.find(([pattern]) => pattern.test(path)) ?? [null, "", 1];
  const words = path.replace(/^forces\./, "").replace(/^probes\.(.*)\.(\w+)$/, "$2 at $1").replace(/^sizing\.thickness\./, "sized thickness of ")
    .replace(/^wall\.zones\.(.*)\.layers\.(\d+)\.(.*)$/, "$3 in layer $2 of $1").replace(/[._]/g, " ");
  const title = words[0].toUpperCase() + words.slice(1);
  return {title, label: unit ? `${title} [${unit}]` : title, scale};
}

// Okabe and Ito's colours, which readers with any colour vision can tell apart.
const inks = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/** A panel whose `show` takes a title, the axes' labels, and series of {label, points: [[x, y]], dots, marks, dashed, colour, band: [low, high]};
    and names for x = 0, 1, ... if it is no number. */
function addChart(parent, {logarithmic = false} = {}) {
  const panel = add(parent, "div");
  const heading = add(panel, "h3");
  if (typeof Chart === "undefined") {
    add(panel, "p", "This build of aeroheat has no Chart.js, and so draws no charts.", "quiet");
    return {show: (title) => (heading.textContent = title)};
  }
  const axis = (type) => ({type, title: {display: true}, ticks: {maxTicksLimit: 9, callback: (value) => figure(value, 6)}});
  const scales = {x: axis("linear"), y: axis(logarithmic ? "logarithmic" : "linear")};
  if (logarithmic) scales.y.afterBuildTicks = (y) => (y.ticks = y.ticks.filter((tick) => /^1e/.test(tick.value.toExponential(0))));
  const chart = new Chart(add(add(panel, "div", "", "plot"), "canvas"), {
    type: "scatter",
    options: {
      animation: false, maintainAspectRatio: false, scales, interaction: {mode: "nearest", intersect: false},
      plugins: {
        legend: {labels: {boxWidth: 18, boxHeight: 2, filter: (item, {datasets}) => !datasets[item.datasetIndex].isBound}},
        tooltip: {callbacks: {label: ({dataset, parsed}) => `${dataset.label}: ${figure(parsed.x)}, ${figure(parsed.y)}`}},
      },
    },
  });
  return {
    show(title, xLabel, yLabel, series, xNames) {
      chart.options.scales.x.ticks.callback = xNames ? (value) => xNames[value] ?? "" : (value) => figure(value, 6);
      heading.textContent = title;
      chart.options.scales.x.title.text = xLabel;
      chart.options.scales.y.title.text = yLabel;
      chart.options.plugins.legend.display = series.length > 1 ? series.length <= 12 : Boolean(series[0]?.label);
      chart.data.datasets = series.flatMap(({label = "", points, dots, marks, dashed, band = [], colour}, k) => {
        const ink = colour ?? (dashed ? "#5a6474" : inks[k % inks.length]);
        const line = (pairs) => ({data: pairs.map(([x, y]) => ({x, y})), showLine: !dots, borderColor: ink});
        return [
          {label, ...line(points), backgroundColor: ink, borderWidth: 2, borderDash: dashed ? [6, 4] : [],
           pointRadius: dots || marks || points.length === 1 ? (points.length > 60 ? 1.5 : 4) : 0},
          ...band.map((bound, isTop) => ({label: `${label} (${isTop ? "high" : "low"})`, ...line(bound), isBound: true,
                                          backgroundColor: `${ink}30`, borderWidth: 0, pointRadius: 0, fill: isTop ? "-1" : false})),
        ];
      });
      chart.update();
    },
  };
}

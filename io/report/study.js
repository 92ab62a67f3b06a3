// Fills the page's sections from the data that io/study/study_files.cpp writes.

const data = JSON.parse(select("#data").textContent);
const {summary, inputs} = data;
const runs = data.status.map((_, run) => run);
const lists = inputs.filter((input) => !input.is_sampled);
const isSampled = lists.length < inputs.length;
const outputs = data.outputs.map(({name, values}) => {
  const {title, label, scale} = measureOf(name);
  return {name, title, label, values: values.map((value) => (value === null ? null : value / scale))};
});
const leading = outputs.slice(0, data.leading || 4);
const percents = [1, 5, 25, 50, 75, 95, 99];

const levelOf = (input, run) => Math.floor(run / input.stride) % input.texts.length;
const unitsOf = (input) => [...new Set(input.texts.map((text) => text.replace(/^[-+]?[\d.]+(e[-+]?\d+)?\s*/i, "")))];
// An axis is in the unit that was typed, if there is only one.
for (const input of inputs.filter(({numbers}) => numbers)) {
  const [unit, other] = unitsOf(input);
  input.unit = other === undefined ? unit : "SI, or degrees";
  if (other === undefined) input.numbers = input.texts.map(parseFloat);
}
const xOf = (input, run) => (input.numbers ? input.numbers[levelOf(input, run)] : levelOf(input, run));
const xLabel = (input) => input.name + (input.unit ? ` [${input.unit}]` : "");
const xNames = (input) => (input.numbers ? undefined : input.texts);
const sortedAt = (output, some) => some.map((run) => output.values[run]).filter((value) => value !== null).sort((a, b) => a - b);

function percentile(sorted, percent) {
  const at = percent / 100 * (sorted.length - 1);
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

function addChoice(parent, title, texts, chosen = 0) {
  const choice = add(add(parent, "label", `${title} `), "select");
  texts.forEach((text, k) => (add(choice, "option", text).value = k));
  return Object.assign(choice, {value: chosen});
}

/** A chart of each leading result: along one list, with a line for each value of another, and the rest held. */
function showGrid() {
  const axes = lists.filter((input) => input.texts.length > 1);
  select("#grid").hidden = !axes.length || !leading.length;
  if (select("#grid").hidden) return;
  const controls = select("#grid .controls");
  const names = axes.map((input) => input.name);
  const first = Math.max(0, axes.findIndex((input) => input.numbers));
  const along = addChoice(controls, "Along", names, first);
  const across = addChoice(controls, "A line for each", names, first ? 0 : axes.length - 1 && 1);
  const held = axes.map((input) => addChoice(controls, `At ${input.name}`, input.texts));
  const charts = leading.map(() => addChart(select("#grid .charts")));
  controls.oninput = () => {
    if (across.value === along.value) across.value = (Number(along.value) + 1) % axes.length;
    const [x, by] = [axes[along.value], axes.length > 1 ? axes[across.value] : null];
    along.parentNode.hidden = axes.length < 2;
    across.parentNode.hidden = axes.length < 3;
    held.forEach((choice, k) => (choice.parentNode.hidden = axes[k] === x || axes[k] === by));
    const start = axes.reduce((run, input, k) => run + (input === x || input === by ? 0 : held[k].value * input.stride), 0);
    leading.forEach((output, k) => charts[k].show(output.title + (isSampled ? ": the median, and 5 to 95%" : ""), xLabel(x), output.label,
      (by?.texts ?? [""]).map((text, line) => {
        const cells = x.texts.map((_, level) => start + level * x.stride + line * (by?.stride ?? 0))
          .map((run) => [xOf(x, run), sortedAt(output, runs.slice(run, run + summary.samples))])
          .filter(([, sorted]) => sorted.length).sort((a, b) => a[0] - b[0]);
        const curve = (percent) => cells.map(([at, sorted]) => [at, percentile(sorted, percent)]);
        return {label: by ? `${by.name.split(".").at(-1)} ${text}` : "", points: curve(50), marks: true, dots: !x.numbers,
                band: isSampled ? [curve(5), curve(95)] : []};
      }), xNames(x)));
  };
  controls.oninput();
}

const shareBelow = (sorted) => sorted.map((value, k) => [value, 100 * k / Math.max(1, sorted.length - 1)]);

function showSpread() {
  select("#spread").hidden = !leading.length;
  const controls = select("#spread .controls");
  const choices = isSampled ? lists.map((input) => addChoice(controls, `At ${input.name}`, ["all", ...input.texts])) : [];
  const charts = isSampled ? leading.map(() => addChart(select("#spread .charts"))) : [];
  controls.oninput = () => {
    const some = runs.filter((run) => choices.every((choice, k) => choice.value === "0" || choice.value - 1 === levelOf(lists[k], run)));
    const columns = leading.map((output) => sortedAt(output, some));
    select("#spread .wide").replaceChildren();
    addTable(select("#spread .wide"), ["", "Least", ...percents.map((percent) => `${percent}%`), "Greatest"], leading.map((output, k) => (
      [output.label, ...[0, ...percents, 100].map((percent) => (columns[k].length ? figure(percentile(columns[k], percent)) : ""))])));
    const size = Math.max(0, ...columns.map((column) => column.length));
    select("#spread .quiet").textContent = `Over ${several(size, "run")}.` + (isSampled && size < 1000
      ? ` A percentile is rough unless ten runs lie beyond it, so trust those ${size < 20 ? "of more samples" : `from ${Math.ceil(1000 / size)} to ${100 - Math.ceil(1000 / size)}%`}.` : "");
    charts.forEach((chart, k) => chart.show(leading[k].title, leading[k].label, "Runs below it [%]", [{points: shareBelow(columns[k])}]));
  };
  controls.oninput();
}

function showMatters() {
  const known = leading.filter((output) => summary.sensitivities[output.name]);
  select("#matters").hidden = !known.length;
  const shareOf = (output, input) => summary.sensitivities[output.name][input.name].share;
  const weight = (input) => known.reduce((sum, output) => sum + shareOf(output, input), 0);
  const ranked = [...inputs].sort((a, b) => weight(b) - weight(a));
  const shares = known.map((output) => [...ranked.map((input) => shareOf(output, input)), summary.unexplained[output.name]]);
  const rows = addTable(select("#matters .wide"), ["", ...ranked.map((input) => input.name), "Together, and the rest"],
                        known.map((output, k) => [output.title, ...shares[k].map((share) => `${(100 * share).toFixed(0)}%`)]));
  rows.forEach((row, k) => shares[k].forEach((share, column) => {
    const bar = add(row.cells[column + 1], "span", "", "bar");
    bar.style.width = `${90 * share}px`;
    bar.parentNode.prepend(bar);
  }));
}

function showAny() {
  select("#any").hidden = !outputs.length;
  if (!outputs.length) return;
  outputs.forEach((output, k) => (add(select("#output"), "option", output.label).value = k));
  const charts = inputs.map(() => addChart(select("#any .charts")));
  select("#output").oninput = () => {
    const output = outputs[select("#output").value];
    const some = runs.filter((run) => output.values[run] !== null).filter((_, k, all) => k % Math.ceil(all.length / 3000) === 0);
    inputs.forEach((input, k) => {
      const share = summary.sensitivities[output.name]?.[input.name].share;
      charts[k].show(`Against ${input.name}${share === undefined ? "" : `: ${(100 * share).toFixed(0)}% of the variance`}`, xLabel(input), output.label,
                     [{points: some.map((run) => [xOf(input, run), output.values[run]]), dots: true}], xNames(input));
    });
  };
  select("#output").oninput();
}

const shellWord = (word) => (/^[\w./=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function showRuns() {
  const most = 1000;
  const shown = runs.slice(0, most);
  select("#runs .quiet").textContent = `Click a row for the command that makes that run in full.${runs.length > most ? ` study.csv has those after the first ${most}.` : ""}`;
  const rows = addTable(select("#runs .tall"), ["Run", "Status", ...inputs.map((input) => input.name), ...leading.map((output) => output.label)],
    shown.map((run) => [run, data.status[run].replace("_", "\u00a0"),
                        ...inputs.map((input) => input.texts[levelOf(input, run)].replace(/^-?\d+\.\d{5,}/, (digits) => figure(Number(digits), 5))),
                        ...leading.map(({values}) => (values[run] === null ? "" : figure(values[run])))]));
  rows.forEach((row, run) => {
    row.classList.toggle("bad", ["failed", "too_hot"].includes(data.status[run]));
    const assignments = [...data.overrides, ...inputs.map((input) => `${input.name}=${input.texts[levelOf(input, run)]}`)];
    onPress(row, () => (select("#command").textContent = [data.command, shellWord(data.file), ...assignments.map((text) => `--set ${shellWord(text)}`)].join(" ")));
  });
}

select("main").hidden = false;
select("#byline").textContent = `aeroheat ${summary.aeroheat_version}; ${several(summary.runs, summary.command === "size" ? "sizing" : "run")}`;
showHeadline(data.verdict, data.advice);
select("#advice").hidden = !showAdvice(data.advice).length;
for (const show of [showGrid, showSpread, showMatters, showAny, showRuns]) show();
select("#plain-verdict").remove();  // It stays if anything above fails.

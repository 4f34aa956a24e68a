// The dashboard's tables, each a function from a part of the status to elements.
import { html, table } from "./elements.js";
import * as numbers from "./numbers.js";

const mostPlaces = 12;
const troubleNames = { worker_lost: "node lost", run_failed: "run failed", run_resumed: "recovered" };

const badge = (text, tone) => html("span", { class: `badge ${tone}` }, text);

const aside = (text) => text && html("small", {}, text);

const bar = (share, text) => html("div", { class: "bar" }, html("progress", { max: 1, value: share || 0 }), html("span", {}, text));

export function totals({ totals, workers }) {
  const over = (field) => numbers.sum(workers, (worker) => worker[field]);
  return [
    ["Evaluations a second", numbers.short(over("evaluations_per_second"))],
    ["Busy slots", `${numbers.whole(over("busy"))} of ${numbers.whole(over("slots"))}`],
    ["Evaluations", numbers.short(totals.evaluations)],
    ["Runs ended", numbers.whole(totals.runs)],
    ["Runs failed", numbers.whole(totals.failed_runs), totals.failed_runs > 0],
    ["Nodes lost", numbers.whole(totals.workers_lost), totals.workers_lost > 0],
    ["Runs recovered", numbers.whole(totals.resumed)],
  ].map(([name, figure, isBad]) => html("div", isBad ? { class: "bad" } : {}, html("dt", {}, name), html("dd", {}, figure)));
}

/** Those that run come first, and then the latest to end. */
export function experiments(all) {
  const isRunning = (experiment) => experiment.state === "running";
  return table([...all.filter(isRunning), ...all.filter((each) => !isRunning(each)).reverse()], "No experiment has been submitted.", [
    ["Name", (each) => [each.name, " ", html("code", {}, each.id), aside(each.obstacle)]],
    ["State", (each) => badge(each.state, { running: "active", done: "good" }[each.state] ?? "plain"), "tight"],
    ["Progress", (each) => bar(each.progress, `${Math.floor(100 * each.progress)}%`)],
    ["Runs", (each) => `${numbers.whole(each.ended)} of ${numbers.whole(each.runs)}`, "figure"],
    ["Failed", (each) => each.failed > 0 && badge(numbers.whole(each.failed), "bad"), "figure"],
    ["Time left", (each) => isRunning(each) && each.seconds_left != null && numbers.duration(each.seconds_left), "figure"],
  ]);
}

export const workers = (all) => table(all, "No node has joined.", [
  ["Name", (each) => [each.name, " ", each.is_leaving && badge("leaving", "plain"), each.allows_code && badge("runs code", "plain")]],
  ["Busy slots", (each) => bar(each.busy / each.slots, `${each.busy} of ${each.slots}`)],
  ["Per second", (each) => numbers.short(each.evaluations_per_second), "figure"],
  ["Evaluations", (each) => numbers.short(each.evaluations), "figure"],
]);

export const runs = (all) => table(all, "No run is in flight.", [
  ["Problem", (run) => `${run.problem} ${run.dimension}D`],
  ["Algorithm", (run) => run.algorithm],
  ["Run", (run) => run.run, "figure"],
  ["Evaluations", ({ evaluations, budget }) =>
    (budget ? bar(evaluations / budget, numbers.short(evaluations)) : numbers.short(evaluations))],
  ["Best so far", best, "figure"],
  ["Islands", (run) => [...places(run.islands), aside(run.lent_points > 0 && `${run.lent_points} points lent to other slots`)]],
]);

function best(run) {
  const point = Object.entries(run.point ?? {}).map(([name, value]) => `${name} = ${value}`).join("\n");
  const figure = run.error != null ? `error ${numbers.error(run.error)}` : run.best != null && numbers.value(run.best);
  return [html("span", { title: point }, figure), aside(run.violation > 0 && `infeasible by ${numbers.error(run.violation)}`)];
}

/** Neighbouring islands of one variant on one node share a chip. */
function places(islands) {
  const groups = [];
  for (const { island, variant, worker } of islands) {
    const last = groups.at(-1);
    if (last?.variant === variant && last.worker === worker) last.to = island;
    else groups.push({ from: island, to: island, variant, worker });
  }
  const chips = groups.slice(0, mostPlaces).map(({ from, to, variant, worker }) =>
    html("span", { class: "chip" }, html("b", {}, `${from}${to > from ? `–${to}` : ""} ${variant}`), ` on ${worker}`));
  const hidden = islands.filter(({ island }) => island >= groups[mostPlaces]?.from).length;
  return [...chips, hidden > 0 && `and ${hidden} more`];
}

const time = ["Time", (event) => numbers.clock(event.time), "tight"];
const message = ["What happened", (event) => event.message];

export const troubles = (events) => table(events.filter((event) => event.kind in troubleNames).reverse(), "None recently.", [
  time,
  ["Kind", (event) => badge(troubleNames[event.kind], event.kind === "run_resumed" ? "good" : "bad"), "tight"],
  message,
]);

export const otherEvents = (events) =>
  table(events.filter((event) => !(event.kind in troubleNames)).reverse(), "None yet.", [time, message]);

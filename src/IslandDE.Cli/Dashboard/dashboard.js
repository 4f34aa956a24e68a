// Asks the coordinator for its status once a second, and shows it.
import { convergenceCharts, throughputChart } from "./charts.js";
import { History } from "./history.js";
import * as panels from "./panels.js";

const pollMilliseconds = 1000;
const patienceMilliseconds = 15000;
const byId = (id) => document.getElementById(id);
const seen = new History();
const shown = new Map();

/** The token comes in the link's fragment, which no server sees. It then leaves the address bar, and lasts as long as the tab. */
function takeTokenFromLink() {
  const given = location.hash.match(/^#token=(.+)/);
  if (given) {
    sessionStorage.setItem("token", given[1]);
    history.replaceState(null, "", location.pathname);
  }
}

function setConnection(state, text) {
  document.body.dataset.connection = state;
  if (byId("connection").textContent !== text) byId("connection").textContent = text;
  byId("sign-in").hidden = state !== "locked";
  document.querySelector("main").hidden = state === "locked" || shown.size === 0;
}

/** Leaves an unchanged panel alone, so that its text can be selected. */
function show(id, data, render) {
  const fingerprint = JSON.stringify(data);
  if (shown.get(id) !== fingerprint) {
    shown.set(id, fingerprint);
    byId(id).replaceChildren(...[render(data)].flat());
  }
}

function render(status) {
  seen.record(status, Date.now());
  const running = status.experiments.find((experiment) => experiment.state === "running");
  document.title = running ? `${Math.floor(100 * running.progress)}% ${running.name} · IslandDE` : "IslandDE";
  byId("version").textContent = status.version;
  byId("idle").hidden = !status.idle_reason;
  byId("idle").textContent = `Some slots are idle: ${status.idle_reason}`;
  show("totals", { totals: status.totals, workers: status.workers }, panels.totals);
  show("experiments", status.experiments, panels.experiments);
  show("workers", status.workers, panels.workers);
  show("runs", status.runs, panels.runs);
  show("troubles", status.events, panels.troubles);
  show("events", status.events, panels.otherEvents);
  show("throughput", seen.throughput, throughputChart);
  show("convergence", seen.latestProblems(), convergenceCharts);
}

async function refresh() {
  const token = sessionStorage.getItem("token");
  if (!token) return setConnection("locked", "A token is needed");
  if (!/^[\w.~+/=-]+$/.test(token)) return setConnection("locked", "That is not a token");

  const request = { headers: { Authorization: `Bearer ${token}` }, signal: AbortSignal.timeout(patienceMilliseconds) };
  const response = await fetch("api/status", request).catch(() => null);
  if (response?.status === 401) return setConnection("locked", "The token was refused");

  const status = response?.ok ? await response.json().catch(() => null) : null;
  if (!status) return setConnection("lost", "No answer: the coordinator has finished, or is down. Trying again");

  render(status);
  setConnection("live", "Live");
}

async function poll() {
  try {
    await refresh();
  } finally {
    setTimeout(poll, pollMilliseconds);
  }
}

byId("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.trim());
  byId("token").value = "";
});
addEventListener("hashchange", takeTokenFromLink);
takeTokenFromLink();
poll();

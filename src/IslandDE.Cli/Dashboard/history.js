// What this page has seen since it was opened, within fixed bounds. The status itself holds only the present.
import { sum } from "./numbers.js";

const throughputMilliseconds = 5 * 60 * 1000;
const mostProblems = 4;
const mostRuns = 60;
const mostPoints = 300;

export class History {
  throughput = [];
  #problems = new Map();
  #pens = new Map();

  record(status, now) {
    this.throughput = this.throughput.filter(([time]) => time > now - throughputMilliseconds);
    this.throughput.push([now, sum(status.workers, (worker) => worker.evaluations_per_second)]);

    const measured = status.runs.filter((run) => run.best != null && !(run.violation > 0));
    const flying = new Set(status.runs.map(problemKey));
    const inFlight = new Set(status.runs.map((run) => problemKey(run) + runKey(run)));
    for (const [key, problem] of this.#problems) {
      for (const [name, curve] of problem.curves) curve.isLive = inFlight.has(key + name);
    }
    for (const run of measured) {
      const problem = this.#problemOf(run, flying);
      if (problem) this.#extend(problem, run);
    }
  }

  latestProblems() {
    return [...this.#problems.values()].map((problem) => ({ ...problem, curves: [...problem.curves.values()] }));
  }

  /** A new problem takes the place of one that has no run in flight, or else waits for one. */
  #problemOf(run, flying) {
    const key = problemKey(run);
    if (!this.#problems.has(key) && makeRoom(this.#problems, mostProblems, (old) => !flying.has(old))) {
      const measure = run.error == null ? "best value" : "error";
      this.#problems.set(key, { title: `${run.problem}, dimension ${run.dimension}`, measure, budget: run.budget, curves: new Map() });
    }
    return this.#problems.get(key);
  }

  #extend({ curves }, run) {
    const key = runKey(run);
    if (!curves.has(key)) {
      if (!makeRoom(curves, mostRuns, (old) => !curves.get(old).isLive)) return;
      if (!this.#pens.has(run.algorithm)) this.#pens.set(run.algorithm, this.#pens.size);
      curves.set(key, { algorithm: run.algorithm, pen: this.#pens.get(run.algorithm), isLive: true, points: [] });
    }

    // A run that resumed from a checkpoint has gone back.
    const curve = curves.get(key);
    curve.points = curve.points.filter(([evaluations]) => evaluations < run.evaluations);
    if (curve.points.length >= mostPoints) curve.points = thinned(curve.points);
    curve.points.push([run.evaluations, run.error ?? run.best]);
  }
}

const problemKey = (run) => JSON.stringify([run.experiment, run.problem, run.dimension]);

const runKey = (run) => JSON.stringify([run.algorithm, run.run]);

function makeRoom(map, most, isSpare) {
  return map.size < most || map.delete([...map.keys()].find(isSpare));
}

/** Keeps the first point in each of a number of equal stretches, so that a long run's start does not fade away. */
function thinned(points) {
  const stretch = ([evaluations]) => Math.floor((evaluations / points.at(-1)[0]) * (mostPoints / 2));
  return points.filter((point, i) => i === 0 || stretch(point) !== stretch(points[i - 1]));
}

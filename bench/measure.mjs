import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

/** Runs a script in a process of its own, and gives the JSON that it prints. */
export const inProcess = (script, task, flags = []) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, pathOf(script), JSON.stringify(task)], {
      encoding: 'utf8',
    }),
  );

/** Measures every task once in each round, so that a slow minute hits all alike. */
export async function inRounds(tasks, measure, rounds = ROUNDS) {
  const results = tasks.map((task) => ({ ...task, rounds: [] }));
  for (let round = 0; round < rounds; round++) {
    // Neither of a pair always goes first.
    for (const index of round % 2 ? [...tasks.keys()].reverse() : tasks.keys()) {
      results[index].rounds.push(await measure(tasks[index]));
    }
  }
  return results;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const typical = ({ rounds }, key) => median(rounds.map((round) => round[key]));

/** One result over another: the median of their ratios, round by round. */
export const paired = (a, b, key) =>
  median(a.rounds.map((round, index) => round[key] / b.rounds[index][key]));

export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);

/** Prints a Markdown table. */
export function printTable(title, head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

/** Times the two operations of each pair right after one another, and prints the speed of ours over theirs. */
export async function comparePairs(title, script, pairs) {
  const only = new RegExp(process.env.BENCH_ONLY ?? '');
  const rows = [];
  for (const { ours, theirs, workload } of pairs) {
    if (!only.test(`${ours} ${workload}`)) continue;
    const tasks = [ours, theirs].map((operation) => ({ operation, workload }));
    const [a, b] = await inRounds(tasks, (task) => inProcess(script, task));
    rows.push([
      ours,
      theirs,
      workload,
      ...[typical(a, 'ns'), typical(b, 'ns'), paired(b, a, 'ns')].map(figure),
    ]);
  }
  printTable(title, ['speed of', 'over', 'workload', 'ns', 'their ns', 'speed'], rows);
}

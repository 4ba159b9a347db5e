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

/** Measures every task once in each round, so that a slow minute hits all alike. Keeps each task's best. */
export async function bestOfRounds(tasks, measure, key, rounds = ROUNDS) {
  const best = new Map();
  for (let round = 0; round < rounds; round++) {
    for (const task of tasks) {
      const result = await measure(task);
      if (!(best.get(task)?.[key] < result[key])) best.set(task, result);
    }
  }
  return tasks.map((task) => ({ ...task, ...best.get(task) }));
}

export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);

/** Prints a Markdown table. */
export function printTable(title, head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

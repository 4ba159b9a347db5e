import type { PathKey } from '../issues/issue';
import { pathOf, type Deferred, type Run } from '../model/run';

const MAX_CONCURRENT_RULES = 8;

interface Task extends Deferred {
  readonly path: readonly PathKey[];
}

type Verdict = Awaited<ReturnType<Deferred['judge']>> | 'skipped';

/** Runs the async rules of a run that has no issues, and files theirs in the order of the fields. */
export async function runDeferred(run: Run): Promise<void> {
  const tasks = run.log.flatMap((entry): Task[] =>
    entry.deferred ? [{ ...entry.deferred, path: pathOf(entry) }] : [],
  );
  const verdicts: Promise<Verdict>[] = [];
  let issueCount = 0;
  let hasThrown = false;

  async function judge(task: Task, index: number): Promise<Verdict> {
    for (const earlier of prerequisites(task, tasks, index)) {
      if ((await verdicts[earlier]) !== undefined) return 'skipped';
    }
    const ruleIssues = await task.judge();
    issueCount += ruleIssues?.length ?? 0;
    return ruleIssues;
  }

  async function work(): Promise<void> {
    while (!hasThrown && issueCount < run.maxErrors) {
      const task = tasks[verdicts.length];
      if (!task) return;
      const verdict = judge(task, verdicts.length);
      verdicts.push(verdict);
      await verdict.catch(() => (hasThrown = true));
    }
  }

  // Every rule that has started ends before the first exception is passed on.
  await Promise.all(Array.from({ length: Math.min(tasks.length, MAX_CONCURRENT_RULES) }, work));
  (await Promise.all(verdicts)).forEach((verdict, index) => {
    if (verdict !== 'skipped') run.report(verdict, tasks[index]?.path);
  });
  if (verdicts.length < tasks.length) run.truncated = true;
}

/** The earlier rules on the same value or inside it. They stand right before it in the list. */
function prerequisites({ path, keys }: Task, tasks: readonly Task[], index: number): number[] {
  const found: number[] = [];
  for (let earlier = index - 1; earlier >= 0; earlier--) {
    const other = (tasks[earlier] as Task).path;
    if (!path.every((key, level) => key === other[level])) break;
    if (!keys || keys.some((key) => key === other[path.length])) found.push(earlier);
  }
  return found;
}

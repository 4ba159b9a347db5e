// Each change that the upgrade page asks for compiles.
import type { CheckMessage, Info, Sources, SourceSchema, Verdict } from 'structgate';
import { t } from 'structgate';
import type { ValidateOptions } from 'structgate/express';
import type { GenerateReport } from 'structgate/generate';

export interface Operation extends Exclude<ValidateOptions['openapi'], false | undefined> {
  readonly owner: string;
}

export function parseWith({ parsers }: ValidateOptions, type: string, text: string): unknown {
  const parser = parsers?.[type];
  return typeof parser === 'function' ? parser(text) : JSON.parse(text);
}

export const checked = (rule: (value: string, info: Info) => Verdict, message: CheckMessage) =>
  t.string().min(1, message).check(rule);

export const schemasOf = (sources: Omit<Sources, 'auth'>): SourceSchema[] => Object.values(sources);

export const report: GenerateReport = { files: [], hints: [], errors: [], warnings: [] };

import { DefinitionError, ValidationError } from '../issues/errors';
import type { Definition } from '../model/definition';
import type { Context } from '../model/info';
import type { Style } from '../model/kind';
import { JSON_MODE } from '../model/mode';
import { DEPTH_CEILING, FAIL, Run } from '../model/run';
import { shapeOf } from '../model/structure';
import { verify } from '../parse/verify';
import { isSecret } from '../write/write';
import { plainJson } from './plain';
import { Sink } from './sink';
import { unrolledPrinter, type Printer } from './unroll-print';

/** Past this, a sink is not kept for the next call. */
const MAX_IDLE_BYTES = 4 * 1024 * 1024;

let idleSink: Sink | undefined;

/** The ways out of one type or struct. It verifies the definition once, when it is made. */
export class Encoder {
  private readonly name: string;
  private print: Printer | null | undefined = undefined;

  constructor(
    readonly definition: Definition,
    private readonly style: Style,
    name?: string,
  ) {
    this.name = name ?? shapeOf(definition)?.name ?? 'value';
    verify(definition, JSON_MODE, shapeOf(definition)?.name ?? name ?? '');
    if (!style.isRequest && isSecret(definition)) {
      throw new DefinitionError(
        `The ${this.name} is a secret as a whole, so nothing of it may be written`,
      );
    }
  }

  /**
   * The JSON of a value, or undefined for one that is absent and may be. It throws for a mismatch.
   * `take` gets UTF-8 that is only lent to it.
   */
  encode<Taken>(
    value: unknown,
    take: (bytes: Uint8Array) => Taken,
    context?: Context,
  ): Taken | string | undefined {
    const { definition, style } = this;
    if (this.print === undefined) {
      this.print = style.isRequest ? null : unrolledPrinter(definition, style.mode);
    }
    if (this.print && value !== undefined && value !== null) {
      // A getter may encode something else meanwhile.
      const sink = idleSink ?? new Sink();
      idleSink = undefined;
      sink.end = 0;
      const fits = this.print(value, sink, runFor(value, context), 0);
      if (sink.bytes.length <= MAX_IDLE_BYTES) idleSink = sink;
      if (fits) return take(sink.bytes.subarray(0, sink.end));
    }
    const run = runFor(value, context);
    const text = plainJson(definition, value, style, run, 0);
    if (text !== FAIL) return text;
    throw new ValidationError(run.issues(undefined), { name: this.name, truncated: run.truncated });
  }
}

function runFor(value: unknown, context: Context | undefined): Run {
  const run = new Run();
  run.maxDepth = DEPTH_CEILING;
  run.root = value;
  run.context = context;
  return run;
}

import type { Definition } from '../model/definition';
import type { Style } from '../model/kind';
import { FAIL, type Run } from '../model/run';
import { write } from '../write/write';
import { fitterOf } from './fit';

/** Gives undefined for a value that is left out. */
export function plainJson(
  definition: Definition,
  value: unknown,
  style: Style,
  run: Run,
  depth: number,
): string | undefined | typeof FAIL {
  const fitted = fitterOf(definition, style.mode, style.isRequest ? 'request' : 'response')(
    value,
    run,
    depth,
  );
  return fitted === FAIL ? FAIL : JSON.stringify(write(definition, fitted, style));
}

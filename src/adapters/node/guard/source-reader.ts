import type { Context } from '../../../core/model/info';
import { Mode } from '../../../core/model/mode';
import { Run } from '../../../core/model/run';
import { shapesOf } from '../../../core/model/structure';
import { needsFile } from '../../../core/request/files';
import type { SourceInput } from '../../../core/request/inputs';
import type { GuardedSource } from '../../../core/request/sources';
import { BodyReader } from '../body/reader';
import {
  DEFAULT_MAX_BODY_BYTES,
  DEFAULT_MAX_UPLOAD_BYTES,
  type BodySettings,
} from '../request/body-settings';
import type { Exchange } from '../request/exchange';
import { headInput } from '../request/head';
import type { Settings } from './options';

const bodiesIn = (sources: readonly GuardedSource[]): GuardedSource[] =>
  sources.filter(({ name }) => name === 'body');

const readsContentRange = ({ name, definition }: GuardedSource): boolean =>
  name === 'headers' &&
  shapesOf(definition).some(
    (shape) => shape.layout(Mode.of('header')).indexOf('content-range') !== undefined,
  );

/** A request has one body, so `sources` are those of a guard and of all its loaders. */
export function bodySettingsOf(
  sources: readonly GuardedSource[],
  settings: Settings,
): BodySettings {
  const bodies = bodiesIn(sources);
  return {
    ...settings,
    needsFile:
      !settings.verify && bodies.some((body) => !body.fileBody && needsFile(body.definition)),
    takesRanges: sources.some(readsContentRange),
    allBodies: bodies.length > 1 ? bodies : undefined,
  };
}

/** The largest body that is read for its signature. */
export const maxSignedBytesOf = (sources: readonly GuardedSource[], settings: Settings): number =>
  bodiesIn(sources).some((body) => body.fileBody)
    ? (settings.uploads?.maxBytes ?? DEFAULT_MAX_UPLOAD_BYTES)
    : (settings.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES);

/** Finds the inputs for the sources of a guard or a loader, with a route's options. */
export class SourceReader {
  readonly body: BodyReader | undefined;
  private readonly headSources: readonly GuardedSource[];

  constructor(
    sources: readonly GuardedSource[],
    private readonly settings: BodySettings,
  ) {
    const [body] = bodiesIn(sources);
    this.body = body && new BodyReader(body, settings);
    this.headSources = sources.filter((source) => source !== body);
  }

  /** All but the body's, which comes last. */
  head(exchange: Exchange): SourceInput[] {
    return this.headSources.map((source) => headInput(source, exchange, this.settings));
  }
}

export const runFor = ({ maxErrors, maxDepth }: Settings, context: Context | undefined): Run =>
  new Run().configure({ maxErrors, maxDepth, context });

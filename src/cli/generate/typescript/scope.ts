import type { Node } from 'ts-morph';
import type { GenerateOptions, Place } from '../output/report';
import type { Declaration } from './declarations';

/** What rendering a declaration needs of the file around it. */
export interface Scope {
  readonly options: GenerateOptions;
  /** The struct whose fields are being written. */
  readonly current?: Declaration;
  /** The name of a declaration in this file. */
  nameOf(declaration: Declaration): string;
  /** Whether it is sure to be defined by the time that the current one is. */
  isReady(declaration: Declaration): boolean;
  /** Whether a base can be extended. If not, its fields are repeated. */
  canExtend(base: Declaration): boolean;
  noteHint(member: Node, field: string, method: string): void;
  /** For what is written, but not quite as the source has it. */
  report(kind: 'errors' | 'warnings', at: Node, message: string): void;
}

export const placeOf = (node: Node): Place => ({
  file: node.getSourceFile().getFilePath(),
  line: node.getStartLineNumber(),
});

/** Thrown for what no struct can say. */
export class Inexpressible extends Error {
  readonly place: Place;

  constructor(
    readonly node: Node,
    reason: string,
  ) {
    super(reason);
    this.place = placeOf(node);
  }
}

/** Thrown for a type that contains itself, and has no name to refer to. */
export class NamelessRecursion extends Inexpressible {}

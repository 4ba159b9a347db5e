import { DefinitionError } from './core/issues/errors';

/** Loads an optional peer dependency. If it is missing, the error says what to install. */
export function loadPeer<Peer>(name: string, user: string, load: () => Peer): Peer {
  try {
    return load();
  } catch (cause) {
    if ((cause as { code?: unknown }).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new DefinitionError(`${user} needs the package ${name}. Run: npm install ${name}`, {
      cause,
    });
  }
}

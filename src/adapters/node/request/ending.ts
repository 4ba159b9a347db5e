import type { Socket } from 'node:net';
import { cached } from '../../../core/values/cache';
import type { Exchange } from './exchange';

/** With one listener for a socket, however many requests a client has pipelined on it. */
const waitingOn = cached((socket: Socket) => {
  const waiting = new Set<() => void>();
  socket.once('close', () => waiting.forEach((end) => end()));
  return waiting;
});

/** They share one listener, since Koa's own come close to Node's limit of ten. */
const actionsOf = new WeakMap<object, (() => unknown)[]>();

/** Calls `act` once the response is over: it has been sent, or its client has left. */
export function whenOver({ req, res }: Exchange, act: () => unknown): void {
  // A test double has no end.
  if (typeof res?.once !== 'function') return;
  const socket = req.socket as Socket | undefined;
  if (res.writableFinished || res.destroyed || socket?.destroyed) {
    act();
    return;
  }
  if (actionsOf.get(res)?.push(act)) return;
  const actions = [act];
  actionsOf.set(res, actions);
  // A response that waits behind another has no socket yet, and is not told when that closes.
  const waiting = socket && res.socket === null ? waitingOn(socket) : undefined;
  const end = (): void => {
    waiting?.delete(end);
    actionsOf.delete(res);
    res.off('finish', end).off('close', end);
    for (const each of actions) each();
  };
  waiting?.add(end);
  // Serverless hosts emit only the first.
  res.on('finish', end).on('close', end);
}

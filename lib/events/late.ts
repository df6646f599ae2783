// The part of the events' code that few programs use, and that so loads at first use.
let loaded: typeof import('./notation') | undefined;

export function notation(): typeof import('./notation') {
  loaded ??= require('./notation') as typeof import('./notation');
  return loaded;
}

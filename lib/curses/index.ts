// termkey/curses: the input half of curses, with its own names and argument order.
export * from './codes';
export * from './input';
export * from './modes';
export type { ScreenOptions } from './options';
export type { Window } from './window';
export * from './windows';

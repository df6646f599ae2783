// These modules of Node's take a millisecond or two each to load, and few programs need them from us.
// So each is loaded when it is first used.
export const builtins = {
  asyncHooks: (): typeof import('node:async_hooks') => require('node:async_hooks'),
  module: (): typeof import('node:module') => require('node:module'),
  os: (): typeof import('node:os') => require('node:os'),
  readline: (): typeof import('node:readline') => require('node:readline'),
  stream: (): typeof import('node:stream') => require('node:stream'),
  tty: (): typeof import('node:tty') => require('node:tty'),
  workerThreads: (): typeof import('node:worker_threads') => require('node:worker_threads'),
};

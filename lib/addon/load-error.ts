// Says why the addon could not be loaded, and what to do about that.

const BUILD = [
  'To build it, install Python 3 and a C++ compiler (with make, or Visual Studio), and run:',
  '  npx termkey --build',
];
const BUNDLE = 'If this program is bundled, the bundle needs the addon: see docs/platforms.md.';

const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

/** A bundler puts an error of its own in the place of a file that it did not find. */
const isMissing = (error: unknown): boolean =>
  /MODULE_NOT_FOUND|ERR_UNKNOWN_BUILTIN_MODULE/.test(String(codeOf(error))) ||
  /Cannot (find|require) module|Could not (dynamically )?re(quire|solve)|Dynamic require|require is not defined/.test(
    String(error),
  );

function adviceFor(cause: unknown): string[] {
  switch (codeOf(cause)) {
    case 'ERR_DLOPEN_DISABLED':
      return [
        'Addons are turned off. Under --permission add --allow-addons, and drop --no-addons.',
      ];
    case 'ERR_ACCESS_DENIED':
      return ["Under --permission, add --allow-addons, and --allow-fs-read for termkey's folder."];
    case 'ERR_SINGLE_EXECUTABLE_APPLICATION_ASSET_NOT_FOUND':
      return ["Add the addon to the executable's assets as termkey.node: see docs/platforms.md."];
  }
  if (/Requires \w+ access/.test(String(cause))) return ['Give Deno the permission that it names.'];
  if (
    /Permission denied|not permitted|failed to map segment|Access is denied/i.test(String(cause))
  ) {
    return ['Make the file readable, and keep it on a file system that is not mounted noexec.'];
  }
  return [...BUILD, BUNDLE];
}

/** `failures` are those of each attempt, in order. */
export function loadError(failures: readonly unknown[]): Error {
  const real = failures.filter((failure) => !isMissing(failure));
  // The glibc addon's refusal explains nothing if the musl addon was tried too.
  const cause = real.find((failure) => codeOf(failure) !== 'ERR_TERMKEY_LIBC') ?? real[0];
  const reason =
    cause instanceof Error ? cause.message : String(cause ?? 'No native build was found.');
  const message = [
    `termkey could not load its native addon for ${process.platform}-${process.arch}.`,
    `Reason: ${reason.trim()}`,
    ...adviceFor(cause),
  ];
  const error = new Error(message.join('\n'), { cause: cause ?? failures.at(-1) });
  return Object.assign(error, { code: 'ERR_TERMKEY_LOAD' });
}

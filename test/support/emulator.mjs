// The far end of a pseudo-terminal: keeps the state that a terminal keeps, and answers as one does.

const SEQUENCE =
  /\x1b(?:\[([<=>?]?)([\d;]*)(\$?)([@-~])|([=>])|\][^\x07\x1b]*\x07|P[^\x1b]*\x1b\\)/g;
const KNOWN_MODES = [1, 25, 1000, 1002, 1003, 1004, 1006, 1016, 1049, 2004, 2031];

/**
 * `replies` maps a request to its reply, or to a function that gives it, in place of the usual one.
 * A list of replies is sent as so many writes. `keeps` turns pushed kitty flags into those that are
 * in force, and a terminal that has `pops: false` has no stack of them.
 */
export function emulator({
  kitty = true,
  win32 = false,
  delay = 0,
  replies = {},
  keeps = (flags) => flags,
  pops = true,
} = {}) {
  const known = win32 ? [...KNOWN_MODES, 9001] : KNOWN_MODES;
  const modes = new Set([25]);
  const stacks = { main: [], alt: [] };
  const stack = () => stacks[modes.has(1049) ? 'alt' : 'main'];
  let [text, at, otherKeys, keypad] = ['', 0, 0, false];

  function obey([, initial, parameters, dollar, final, keypadMode]) {
    const [first = 0, second = 0] = (parameters ?? '').split(';').map(Number);
    if (keypadMode) keypad = keypadMode === '=';
    switch (`${initial}${dollar}${final}`) {
      case 'c':
        return '\x1b[?62;22c';
      case '?h':
        return void (known.includes(first) && modes.add(first));
      case '?l':
        return void modes.delete(first);
      case '?$p':
        return `\x1b[?${first};${known.includes(first) ? (modes.has(first) ? 1 : 2) : 0}$y`;
      case '>m':
        otherKeys = second;
        return undefined;
      case '>u':
        if (!pops && !first) return undefined;
        return void (kitty && stack().splice(pops ? Infinity : 0, 1, keeps(first)));
      case '=u':
        return void (kitty && stack().splice(-1, 1, ...(pops || first ? [keeps(first)] : [])));
      case '<u':
        return void (pops && stack().pop());
      case '?u':
        return kitty ? `\x1b[?${stack().at(-1) ?? 0}u` : undefined;
    }
    return undefined;
  }

  return {
    stacks,
    /** As when another terminal is attached to dtach. */
    reset() {
      modes.clear();
      modes.add(25);
      for (const flags of Object.values(stacks)) flags.length = 0;
    },
    has: (mode) => modes.has(mode),
    keyboard: () => ({ kitty: stack().at(-1) ?? 0, otherKeys }),
    /** All that differs from a terminal as a shell expects it. */
    leftOn: () => [
      ...[...modes].filter((mode) => mode !== 25),
      ...(modes.has(25) ? [] : ['hidden cursor']),
      ...Object.entries(stacks).flatMap(([name, flags]) => flags.map((bits) => `${name} ${bits}`)),
      ...(otherKeys ? ['modifyOtherKeys'] : []),
      ...(keypad ? ['keypad'] : []),
    ],
    receive(more, send) {
      text += more;
      SEQUENCE.lastIndex = at;
      for (let match = SEQUENCE.exec(text); match; match = SEQUENCE.exec(text)) {
        at = SEQUENCE.lastIndex;
        const own = Object.hasOwn(replies, match[0]) ? replies[match[0]] : obey(match);
        for (const reply of [typeof own === 'function' ? own() : own].flat()) {
          if (reply && delay) setTimeout(() => send(reply), delay);
          else if (reply) send(reply);
        }
      }
    },
  };
}

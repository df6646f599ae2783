// libtermkey_probe.c's twin: the same questions, answered by the class with `compat: true`.
import { TermKey } from 'termkey';

const TYPES = ['unicode', 'function', 'keysym', 'mouse', 'position', 'modereport', 'dcs', 'osc'];
const MOUSE_EVENTS = ['unknown', 'press', 'drag', 'release'];
const code = (character) => character.charCodeAt(0) || 0;

function content(key) {
  if (key.type === 'mouse') return [MOUSE_EVENTS.indexOf(key.event), key.button, key.line, key.col];
  if (key.type === 'position') return [key.line, key.col];
  if (key.type === 'modereport') return [code(key.initial), key.mode, key.value];
  if (key.type !== 'unknown-csi') {
    return key.codepoint ?? key.number ?? key.sym ?? Buffer.from(key.body).toString('hex');
  }
  const command = (code(key.intermediate) << 16) | (code(key.initial) << 8) | code(key.final);
  return [command.toString(16), ...key.args];
}

const show = (key) => `[${TYPES.indexOf(key.type)} ${key.modifiers} ${content(key)}]`;
const make = (type, code, modifiers) => ({
  type: TYPES[type],
  codepoint: code,
  number: code,
  sym: code,
  modifiers,
});

const verbs = {
  decode(tk, bytes) {
    let text = '';
    tk.pushBytes(bytes);
    for (let got = tk.getkey(); got.result !== 'none'; got = tk.getkey()) {
      text += got.result === 'again' ? `forced${show(tk.getkeyForce().key)}` : show(got.key);
    }
    return text;
  },
  format: (tk, _, numbers) => tk.strfkey(make(...numbers), numbers[3]),
  show: (tk, bytes, [format]) => tk.strfkey(tk.decode(bytes)[0], format),
  parse(tk, bytes, [format]) {
    const parsed = tk.strpkey(String(bytes), format);
    return parsed ? show(parsed.key) + parsed.rest : '';
  },
  compare: (tk, _, numbers) => Math.sign(tk.keycmp(make(...numbers), make(...numbers.slice(3)))),
  name: (tk, _, [sym]) => tk.getKeyname(sym),
  lookup(tk, bytes) {
    const found = tk.lookupKeyname(String(bytes));
    return tk.keyname2sym(String(bytes)) + (found ? ` ${found.sym} ${found.rest}` : '');
  },
};

export function answerInTypeScript(questions) {
  const instances = {};
  return questions.map(({ verb, term, flags, canonflags, bytes, numbers }) => {
    const id = `${term} ${flags} ${canonflags}`;
    instances[id] ??= TermKey.abstract(term, { compat: true, flags, canonflags });
    return String(verbs[verb](instances[id], bytes, numbers));
  });
}

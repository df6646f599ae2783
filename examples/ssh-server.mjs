// Decodes the input of SSH sessions: node examples/ssh-server.mjs [PORT]
// It needs the package ssh2: npm install ssh2
// It lets anyone in, so it listens on loopback only, and a session can do nothing but show keys.
import ssh2 from 'ssh2';
import { Format, TermKey } from 'termkey';

/**
 * @param {import('ssh2').ServerChannel} channel
 * @param {string} term
 */
async function serve(channel, term) {
  const tk = TermKey.fromStream(channel, {
    term,
    output: channel,
    keyboard: 'auto',
    mouse: 'click',
  });
  channel.write('Press keys. Ctrl+C quits.\r\n');
  try {
    for await (const key of tk) {
      if (key.is('ctrl+c')) break;
      channel.write(`${JSON.stringify(tk.strfkey(key, Format.VIM | Format.MOUSE_POS))}\r\n`);
    }
  } finally {
    tk.destroy();
    channel.exit(0);
    channel.end();
  }
}

/** @param {import('ssh2').Session} session */
function welcome(session) {
  let term = '';
  session.on('pty', (accept, _, info) => {
    term = 'term' in info ? String(info.term) : '';
    accept?.();
  });
  session.on('shell', (accept) => serve(accept(), term).catch(console.error));
}

const hostKeys = [ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).private];
const server = new ssh2.Server({ hostKeys }, (client) => {
  client.on('authentication', (context) => context.accept());
  client.on('session', (accept) => welcome(accept()));
  client.on('error', console.error);
});
server.listen(Number(process.argv[2] ?? 2222), '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`ssh -p ${port} -o UserKnownHostsFile=/dev/null 127.0.0.1`);
});

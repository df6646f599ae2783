// Asks for a password on the terminal, even with stdin and stdout redirected. Echo comes back however
// the program ends, and while Ctrl+Z has it stopped.
import { readSync, writeSync } from 'node:fs';
import { constants, openTerminal, overrideTermios, tcgetattr } from 'termkey/termios';

const fd = openTerminal();
const settings = tcgetattr(fd);
// ECHONL still shows the Enter at the end.
const lflag = (settings.lflag & ~constants.ECHO) | constants.ECHONL;
const quiet = overrideTermios(fd, { ...settings, lflag });

writeSync(fd, 'Password: ');
const line = Buffer.alloc(1024);
const password = line.toString('utf8', 0, readSync(fd, line)).replace(/\n$/, '');
quiet.restore();
console.log(`The password has ${[...password].length} characters.`);

// Asks one prompt after another: prompts.mjs LIBRARY KIND...
import { createInterface } from 'node:readline';
import { start } from 'node:repl';
import { createInput } from 'termkey/readline';
import { announce, report, usesAdapter } from './report.mjs';

const [library, ...kinds] = process.argv.slice(2);
const [message, output] = ['Question', process.stdout];
const WORDS = ['apple', 'banana', 'cherry'];

const libraries = {
  readline: () => (kind, input) =>
    new Promise((done) => {
      const completer = (line) => [WORDS.filter((word) => word.startsWith(line)), line];
      const rl = createInterface({ input, output, completer });
      const lines = [];
      if (kind === 'edit') rl.write('one two');
      rl.on('line', (line) => {
        if (!lines.push(line) || !line.includes('#')) return;
        rl.close();
        done(lines);
      });
    }),
  repl: () => (_, input) =>
    new Promise((done) => {
      const repl = start({ input, output, preview: false });
      repl.on('exit', () => done(repl.last));
    }),
  async inquirer() {
    const prompts = await import('@inquirer/prompts');
    const choices = WORDS.map((value) => ({ value, name: value, key: value[0] }));
    const source = (term) => choices.filter(({ value }) => value.includes(term ?? ''));
    const config = { message, choices, source, waitForUserInput: true };
    return (kind, input) => prompts[kind](config, { input });
  },
  async clack() {
    const prompts = await import('@clack/prompts');
    const options = WORDS.map((value) => ({ value }));
    return async (kind, input) => {
      const answer = await prompts[kind]({ message, options, input, locale: 'en-CA' });
      return prompts.isCancel(answer) ? 'cancelled' : answer;
    };
  },
  async prompts() {
    const { default: prompts } = await import('prompts');
    const choices = WORDS.map((title) => ({ title }));
    return async (type, stdin) => (await prompts({ type, name: 'it', message, choices, stdin })).it;
  },
  async enquirer() {
    const { prompt } = (await import('enquirer')).default;
    return async (type, stdin) => {
      const choices = /select|autocomplete|form|sort/.test(type) ? [...WORDS] : undefined;
      return (await prompt({ type, name: 'it', message, choices, stdin })).it;
    };
  },
};

const options = process.env.INPUT === 'named' ? { library } : {};
const ask = await libraries[library]();
for (const [index, kind] of kinds.entries()) {
  announce();
  report(index, await ask(kind, usesAdapter ? createInput(options) : process.stdin));
}

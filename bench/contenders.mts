// Each contender decodes chunks, reads a field of every event, and counts those that it understood.
import { EventEmitter } from 'node:events';
import { emitKeypressEvents, type Key as ReadlineKey } from 'node:readline';
import { StringDecoder } from 'node:string_decoder';
import { type Keystroke, TermKey } from 'termkey';

export type Contender = (chunks: readonly Buffer[]) => number;

type OpenTuiEvent =
  | { type: 'key'; key: { name: string } }
  | { type: 'mouse'; event: { x: number } }
  | { type: 'paste'; bytes: Uint8Array }
  | { type: 'response' };

/** Described here, as the peers and their types are not in the main install. */
interface Peers {
  createInputParser(): { push(text: string): string[] };
  parseKeypress(sequence: string): { name: string };
  StdinParser: new (
    options: object,
  ) => { push(bytes: Uint8Array): void; drain(each: (event: OpenTuiEvent) => void): void };
  decodePasteBytes(bytes: Uint8Array): string;
  StdinBuffer: new () => EventEmitter & { process(text: string): void; destroy(): void };
  parseKey(sequence: string): string | undefined;
}

const peers: Peers = await import(new URL('peers/index.mjs', import.meta.url).href);

const termkey: Contender = (chunks) => {
  const tk = TermKey.abstract('xterm-256color');
  let count = 0;
  for (const chunk of chunks) {
    for (const key of tk.decode(chunk)) {
      if (key.type === 'mouse') count += key.col > 0 ? 1 : 0;
      else if (key.type === 'paste') count += key.text.length > 0 ? 1 : 0;
      else count += (key as Keystroke).chord ? 1 : 0;
    }
  }
  tk.destroy();
  return count;
};

const readline: Contender = (chunks) => {
  const stream = new EventEmitter();
  let count = 0;
  emitKeypressEvents(stream as NodeJS.ReadableStream);
  stream.on('keypress', (text: string | undefined, key: ReadlineKey) => {
    if (text !== undefined || (key.name !== undefined && key.name !== 'undefined')) count++;
  });
  for (const chunk of chunks) stream.emit('data', chunk);
  return count;
};

const ink: Contender = (chunks) => {
  const [parser, text] = [peers.createInputParser(), new StringDecoder()];
  let count = 0;
  for (const chunk of chunks) {
    for (const sequence of parser.push(text.write(chunk))) {
      if (peers.parseKeypress(sequence).name) count++;
    }
  }
  return count;
};

const opentui: Contender = (chunks) => {
  const parser = new peers.StdinParser({ armTimeouts: false, useKittyKeyboard: true });
  let count = 0;
  const each = (event: OpenTuiEvent): void => {
    if (event.type === 'key') count += event.key.name ? 1 : 0;
    else if (event.type === 'mouse') count += event.event.x >= 0 ? 1 : 0;
    else if (event.type === 'paste') count += peers.decodePasteBytes(event.bytes) ? 1 : 0;
  };
  for (const chunk of chunks) {
    parser.push(chunk);
    parser.drain(each);
  }
  return count;
};

const pi: Contender = (chunks) => {
  const [buffer, text] = [new peers.StdinBuffer(), new StringDecoder()];
  let count = 0;
  buffer.on('data', (sequence: string) => {
    if (peers.parseKey(sequence) || !sequence.startsWith('\x1b')) count++;
  });
  buffer.on('paste', (pasted: string) => {
    if (pasted) count++;
  });
  for (const chunk of chunks) buffer.process(text.write(chunk));
  buffer.destroy();
  return count;
};

export const contenders: Readonly<Record<string, Contender>> = {
  termkey,
  'node:readline': readline,
  ink,
  '@opentui/core': opentui,
  'pi-tui': pi,
};

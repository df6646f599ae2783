// The limit for typed text: making and reading an object like ours, with no decoding.
import { Bench } from 'tinybench';

const [BATCH, BATCHES] = [4096, 256];

class Plain {
  declare readonly chord: string;

  constructor(codepoint: number, text: string) {
    const self = this as Record<string, unknown>;
    self.type = 'unicode';
    self.chord = text;
    self.codepoint = codepoint;
    self.utf8 = text;
    self.modifiers = 0;
    self.action = 'press';
    self.text = text;
  }
}

function batch(): Plain[] {
  const events = new Array<Plain>(BATCH);
  for (let index = 0; index < BATCH; index++) events[index] = new Plain(index, 'a');
  return events;
}

function run(): void {
  let count = 0;
  for (let round = 0; round < BATCHES; round++)
    for (const key of batch()) count += key.chord ? 1 : 0;
  if (count !== BATCH * BATCHES) throw new Error('lost count');
}

/** Objects a second. */
export function measureAllocation(): number {
  const [task] = new Bench({ time: 1000, throws: true }).add('allocation', run).runSync();
  if (task?.result.state !== 'completed') throw new Error('the allocation benchmark failed');
  return (BATCH * BATCHES) / (task.result.latency.p50 / 1000);
}

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { checkPolicy } from '../support/policy.mjs';

test('the policy keeps its invariants in every state of four clients', async () => {
  expect(await checkPolicy(4)).toMatch(/^\d{8,} plans keep every invariant/);
});

// Each row breaks one rule of the policy, and names the invariant that has to catch it.
test.each([
  ['one taker at most', 'client == plan->taker && verdict.role', 'verdict.role'],
  [
    'a loan takes nothing',
    'client->kind == TK_KIND_INSTANCE && is_started',
    'client->kind == TK_KIND_LOAN || is_started',
  ],
  ['nobody from before a loan takes', 'client->began_at > plan->loan', 'true'],
  ['a stopped instance sets nothing', 'return client->started && (', 'return ('],
  [
    'the latest reader gets the keys',
    'return client->turn > other->turn',
    'return client->turn && (!other->turn || client->turn < other->turn)',
  ],
  ['a query gets no keys', ' && verdict.role == TK_ROLE_ACTIVE);', ');'],
  ['the terminal is read in one place', '!setter || setter->blocks ||', '!setter ||'],
  ['only a reader that asked is read ahead for', 'if (setter->reads_ahead && (', 'if (('],
  [
    'one thread is owed replies',
    ' && is_set_up && is_free ?',
    ' && is_set_up && (is_free || true) ?',
  ],
  ['stdin gets no reply', 'return role_may_ask(role) && is_set_up', 'return is_set_up'],
  ['replies are examined first', 'examined_by(facts, examiner)', 'facts->queued'],
  ['Ctrl+C has a watcher', '? TK_INTAKE_UNREAD :', '? TK_INTAKE_NOTHING :'],
  [
    'the driver keeps Ctrl+C that is not ours',
    'plan->raises_sigint && plan->setter->style;',
    'plan->raises_sigint;',
  ],
])('the check fails without the rule: %s', async (_, rule, broken) => {
  const source = readFileSync(join(root, 'native/input/policy.c'), 'utf8');
  const mutant = join(temporaryFolder(), 'policy.c');
  expect(source).toContain(rule);
  writeFileSync(mutant, source.replace(rule, broken));
  await expect(checkPolicy(3, mutant)).rejects.toThrow(/test\/native\/policy\.c:\d+: /);
});

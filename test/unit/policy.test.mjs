import { expect, test } from 'vitest';
import { checkPolicy } from '../support/policy.mjs';

test('the policy keeps its invariants in every state of three clients', async () => {
  expect(await checkPolicy(3)).toMatch(/^\d{6,} plans keep every invariant/);
});

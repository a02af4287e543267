import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Letter } from '../../../shared/mail/chat/letter.ts';
import { isDeleted, latestOf } from '../../../shared/mail/chat/state/conversation.ts';
import { ordered } from '../../../shared/mail/chat/state/order.ts';
import { stateOf } from '../../../shared/mail/chat/state/state.ts';
import { ANA, BEN, CY, DEE } from './support.ts';

const G = 'crewcrewcrew';
const letter = (id: string, from: string, date: number, more: Partial<Letter> = {}): Letter => ({
  ...{ key: `${from} ${id}`, id, from, date, to: [ANA, BEN, CY], subject: 'Crew', isChat: true, groupId: G },
  ...{ text: id, files: [], wantsReceipt: false, hasDkim: false, ...more },
});
const described = (members: string[], name = 'Crew') => ({ text: '', group: { name, description: '', members } });
const made = letter('made', ANA, 0, described([ANA, BEN, CY]));
const poll = { title: 'When?', options: ['a', 'b'], showsInterim: true, closed: false };
const asked = letter('poll', ANA, 1, { poll, pin: {} });
const change = (kind: 'edit' | 'delete', target: string) => ({ act: { kind, target } });
const vote = (...choices: number[]) => ({ act: { kind: 'vote' as const, target: 'poll', choices } });
const close = (staysPinned = false) => ({ act: { kind: 'close' as const, target: 'poll', winner: 0, staysPinned } });

const after = (...letters: Letter[]) => stateOf(ANA, [made, ...letters], []).conversations.get(G);
const shown = (...letters: Letter[]) =>
  after(...letters)
    .messages.slice(1)
    .map((one) => (isDeleted(one) ? 'deleted' : latestOf(one).text));

it('orders by reference, then Date, then Message-ID', () => {
  const letters = [
    letter('reply', BEN, 1, { parent: 'late' }),
    letter('late', CY, 9),
    letter('z', CY, 2),
    letter('b', BEN, 3),
    letter('a', CY, 3),
  ];
  expect(shown(...letters)).toEqual(['z', 'a', 'b', 'late', 'reply']);
});

it('follows a change that names any link of a chain', () => {
  const chain = [
    letter('one', BEN, 1),
    letter('two', BEN, 2, change('edit', 'one')),
    letter('three', BEN, 3, change('edit', 'two')),
  ];
  expect(shown(...chain)).toEqual(['three']);
  expect(shown(...chain, letter('gone', BEN, 4, change('delete', 'one')))).toEqual(['deleted']);
  expect(shown(...chain, letter('empty', BEN, 4, { ...change('edit', 'two'), text: '' }))).toEqual(['deleted']);
  expect(shown(...chain.slice(1), letter('four', BEN, 4, change('edit', 'one')))).toEqual(['four']);
});

it("lets nobody change or replace another's message", () => {
  const attempts = [
    letter('edit', CY, 2, change('edit', 'one')),
    letter('delete', CY, 3, change('delete', 'one')),
    letter('one', CY, 4, { text: 'copy' }),
    letter('one', BEN, 0, { text: 'forged', isChat: false }),
  ];
  expect(shown(letter('one', BEN, 1), ...attempts)).toEqual(['one', 'edit', 'copy']);
});

it('counts no vote by an outsider, out of range or after the close, and only the author closes', () => {
  const letters = [
    asked,
    letter('v1', BEN, 2, vote(0)),
    letter('v2', BEN, 3, vote(1, 2)),
    letter('v3', DEE, 3, vote(1)),
    letter('c1', BEN, 4, close()),
    letter('v4', ANA, 5, vote(1)),
    letter('v5', CY, 7, vote(1)),
  ];
  const { messages, pin } = after(...letters, letter('c2', ANA, 6, close(true)));
  expect(Object.fromEntries(messages[1].votes)).toEqual({ [BEN]: [0], [ANA]: [1] });
  expect([messages.length, messages[1].closed, pin.by.id]).toEqual([2, { winner: 0 }, 'poll']);
});

it('takes changes to a group only from its members, and never from an ordinary reply', () => {
  const { group, messages, pin } = after(
    letter('reply', BEN, 1, { isChat: false, to: [ANA, DEE] }),
    letter('grab', DEE, 2, { ...described([ANA, DEE], 'Mine'), text: 'grab', pin: {} }),
    letter('left', CY, 3, { act: { kind: 'groupleft' }, text: '' }),
    letter('late', CY, 4),
    letter('back', CY, 5, described([ANA, BEN, CY])),
  );
  expect([group.name, group.members, pin]).toEqual(['Crew', [ANA, BEN], undefined]);
  expect(messages.filter(({ outsider }) => outsider).map((one) => latestOf(one).id)).toEqual(['grab', 'late']);
});

it('lets no ordinary mail take a group over by being dated before it', () => {
  const { group, messages } = after(letter('early', DEE, -1, { isChat: false, to: [ANA] }), letter('one', BEN, 1));
  expect([group.members, group.provisional]).toEqual([[ANA, BEN, CY], false]);
  expect(messages.slice(1).map(({ happening, outsider }) => [happening?.kind, outsider])).toEqual([
    ['groupcreated', false],
    [undefined, false],
  ]);
});

it("lets no ordinary mail with a poll's Message-ID take its votes", () => {
  const letters = [asked, letter('v', BEN, 2, vote(1)), letter('c', ANA, 3, close())];
  const late = letter('late', CY, 9);
  for (const more of [{}, { parent: 'late' }]) {
    const { messages } = after(...letters, late, letter('poll', DEE, 0.5, { isChat: false, ...more }));
    expect(messages.filter((one) => latestOf(one).poll).map(({ votes }) => [...votes])).toEqual([[[BEN, [1]]]]);
  }
});

it('believes a receipt only from a recipient', () => {
  const receipts = [BEN, DEE].map((from) =>
    letter('seen', from, 2, { act: { kind: 'receipt', target: 'one' }, groupId: undefined }),
  );
  expect([...after(letter('one', ANA, 1), ...receipts).messages[1].readBy]).toEqual([BEN]);
});

const person = fc.constantFrom(ANA, BEN, CY, DEE);
const id = fc.constantFrom(...'abcdefghijkl');
const doing = fc.oneof(
  fc.constant({}),
  fc.constant({ poll, pin: {} }),
  fc.record({ act: fc.record({ kind: fc.constantFrom('edit', 'delete', 'receipt', 'bounce'), target: id }) }),
  fc.record({
    act: fc.record({ kind: fc.constant('vote'), target: id, choices: fc.array(fc.nat(2), { maxLength: 2 }) }),
  }),
  fc.record({
    act: fc.record({ kind: fc.constant('close'), target: id, winner: fc.nat(2), staysPinned: fc.boolean() }),
  }),
  fc.record({ act: fc.record({ kind: fc.constantFrom('groupleft', 'grouprequested', 'contactrequest') }) }),
  fc.subarray([ANA, BEN, CY, DEE]).map((members) => described(members)),
  fc.record({ profile: fc.record({ status: id }), hasCard: fc.constantFrom(true, undefined) }),
  fc.record({
    storedContact: fc.record({ addresses: fc.tuple(person), hashes: fc.constant([]), blocked: fc.boolean() }),
  }),
  fc.record({ storedGroup: fc.record({ name: id }) }),
);
const placing = fc.record({
  parent: fc.option(id, { nil: undefined }),
  groupId: fc.constantFrom(G, G, undefined),
  isChat: fc.boolean(),
});
// So few IDs and dates that they collide, and that references go round in circles.
const history = fc.array(
  fc
    .tuple(id, person, fc.nat(4), doing, placing)
    .map(([one, from, date, does, place]) => letter(one, from, date, { ...does, ...place } as Letter)),
  { maxLength: 30, size: 'max' },
);

it('derives one state from a set of messages, in any order and with repeats', () =>
  fc.assert(
    fc.property(
      history.chain((letters) =>
        fc.tuple(
          fc.constant(letters),
          fc.shuffledSubarray([...letters, ...letters], { minLength: 2 * letters.length }),
        ),
      ),
      ([letters, shuffled]) => {
        const [one, other] = [stateOf(ANA, letters, letters), stateOf(ANA, shuffled, shuffled)];
        expect(other).toEqual(one);
        expect([...other.conversations.keys()]).toEqual([...one.conversations.keys()]);
        expect(new Set(ordered(letters)).size).toBe(letters.length);
      },
    ),
    { seed: 2026, numRuns: 300 },
  ));

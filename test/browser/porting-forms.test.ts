import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, field, useConsole, visit } from './support/console.ts';
import { accepted, arrived, attach, choose } from './support/porting.ts';

const open = useConsole();

const NNGE = `ParticipanId, IDA, Non-Geographic_Number, Assignment_Date, Assignment_ID
"202","202","8007770001","20260301","0000000000000000000000000AB123"
`;

it('sends each message that a carrier may send, and the hub accepts it', { timeout: 300_000 }, async () => {
  const hub = await Mexico.start(embeddedHome);
  await hub.importPlan(NNGE);
  const { forms } = await hub.admin.get('/mx/profile');
  const [quetzal, ajolote] = [await open(hub.quetzal), await open(hub.ajolote)];
  const sent = new Set<string>();

  /** @param portId left out for a message that opens a case */
  async function send(
    page: Page,
    type: number,
    portId: string | undefined,
    state: string,
    fill?: () => Promise<unknown>,
  ) {
    await visit(page, portId ? `/mx/ports/${portId}/send/${type}` : `/mx/new/${type}`);
    await arrived(page, forms[type].action.en);
    await fill?.();
    await button(page, 'Send').click();
    const id = await accepted(page);
    expect(await hub.state(id), String(type)).toMatch(new RegExp(`^(${state})$`));
    sent.add(String(type));
    return id;
  }

  await send(quetzal, 2001, undefined, 'PIN_REQUESTED|PIN_DELIVERY_CONF', async () => {
    await field(quetzal, 'Number').fill('+52 55 1010 0001');
    await expect.poll(() => field(quetzal, 'Donor (DIDA)').inputValue()).toBe('061');
  });
  await hub.at();
  const person = await send(quetzal, 1001, undefined, 'PORT_INDVAL_REQUESTED', async () => {
    await field(quetzal, 'Numbers').fill('5510100001');
    await field(quetzal, 'PIN').fill((await hub.pinsSentTo('5510100001'))[0]);
  });
  expect((await hub.quetzal.get(`/mx/ports/${person}`)).request.PortType).toBe('7');
  await send(ajolote, 1202, person, 'READY_TO_BE_SCHEDULED', () => choose(ajolote, 'It is a person'));
  await send(quetzal, 1006, person, 'PORT_SCHEDULED');

  const cancelled = await hub.companyRequested(['5510000100']);
  await send(ajolote, 1004, cancelled, 'READY_TO_BE_SCHEDULED', () => choose(ajolote, 'Accept the port'));
  await send(quetzal, 3001, cancelled, 'CANCELLED');

  const agreed = await hub.companyScheduled(['5510000200-5510000209'], '20260304');
  await hub.at('2026-03-04 12:00');
  await send(ajolote, 4001, agreed, 'REVERSAL_REQUESTED', async () => {
    await choose(ajolote, 'By agreement');
    await field(ajolote, 'Numbers').fill('5510000200-5510000204');
  });
  await send(quetzal, 4003, agreed, 'REVERSAL_SCHEDULED', () => choose(quetzal, 'Accepts'));
  await send(ajolote, 4001, person, 'REVERSAL_PENDING', async () => {
    await choose(ajolote, "By an authority's order");
    await attach(ajolote, "The authority's order");
  });
  await send(quetzal, 5001, undefined, 'DELETE_SCHEDULED', () => field(quetzal, 'Numbers').fill('5510000209'));
  await send(quetzal, 6001, undefined, 'ADDITION_SCHEDULED', async () => {
    await field(quetzal, 'Number').fill('800 777 0001');
    await field(quetzal, 'Assignment ID').fill('AB123');
  });
  await send(quetzal, 7001, undefined, 'SYNC_REQUESTED', () => field(quetzal, 'First day').fill('2026-03-01'));

  const association = await send(ajolote, 8101, undefined, 'ASSOC_REQUESTED', () =>
    field(ajolote, 'Network (CR)').selectOption('202'),
  );
  await send(quetzal, 8103, association, 'ASSOCIATION_COMPLETED', () => choose(quetzal, 'Accepts'));
  await send(quetzal, 8201, undefined, 'DISASSOCIATION_COMPLETED', () =>
    field(quetzal, 'Provider (IDA)').selectOption('061'),
  );

  expect([...sent].sort()).toEqual(Object.keys(forms));
  expect(sent.size).toBe(14);

  const reviewer = await open(hub.admin, `/mx/reviews/${person}`);
  await reviewer.getByText('Portico sandbox: The authority').waitFor();
  await inspect(reviewer, 'porting-review-reversal');
  await choose(reviewer, 'Overturn');
  await button(reviewer, 'Give the verdict').click();
  await reviewer.getByText('Verdict recorded:').waitFor();
  expect(await hub.state(person)).toBe('PORTED');
  await reviewer.getByRole('link', { name: person }).click();
  await reviewer.getByRole('status').getByText('The hub found the request for reversal unfounded.').waitFor();
});

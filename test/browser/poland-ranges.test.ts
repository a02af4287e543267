import { expect, it, onTestFinished } from 'vitest';
import { agreed, chainOf, implementing, sharing, hostedBy } from '../pl/ranges-parties.ts';
import { member } from '../staff/member.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { MONDAY, Poland } from '../support/poland.ts';
import { inspect } from './support/browser.ts';
import { button, choose as go, field, useConsole } from './support/console.ts';
import { card, choose, link, stateOf } from './support/porting.ts';

const open = useConsole();

it('cuts a shared Polish range by clicks alone', { timeout: 300_000 }, async () => {
  const running = await embeddedHome.startHub({ clock: MONDAY });
  onTestFinished(() => running.close());
  const hub = await new Poland(running).populate();
  await agreed(hub, implementing(hub, hub.odra, '601000000-601009999'));
  await agreed(hub, sharing(hub, hub.odra, '601000000-601001999', hostedBy(hub.odra)));
  const clerkOf = async (code: string) => open(await member(hub.admin, `desk${code}`, 'carrier', { pl: code }));

  const provider = await clerkOf('00011');
  await go(provider, 'New request');
  await link(provider, 'Share or implement ranges').click();
  await provider.getByLabel(/\(INS\)/).fill('601000000-601000999');
  await field(provider, 'Using operator').selectOption('00012');
  await field(provider, 'Effective date').fill('2026-03-03');
  // The hosts follow from the range's implementation.
  await expect.poll(() => field(provider, 'Network operator').inputValue()).toBe('00012');
  await button(provider, 'Send').click();
  await provider.getByText(/See item 1, 601000000-601000999\. \(123\)/).waitFor();
  await provider.getByLabel(/\(DEL\)/).fill('601000000-601001999');
  await inspect(provider, 'pl-x01');
  await button(provider, 'Send').click();
  await provider.getByText('Message accepted:').waitFor();
  expect(await stateOf(provider)).toBe('Awaiting confirmations');

  const user = await clerkOf('00012');
  await link(user, 'Answer the sharing').click();
  await card(user, 'Request').getByText('601000000-601000999').waitFor();
  await inspect(user, 'pl-x02');
  await choose(user, 'Reject');
  await button(user, 'Send').click();
  await user
    .getByText(/\(121\)/)
    .first()
    .waitFor();
  await choose(user, 'Accept');
  await button(user, 'Send').click();
  await user.getByText('Message accepted:').waitFor();
  expect(await stateOf(user)).toBe('Agreed');

  await hub.at('2026-03-03 10:00');
  await user.reload();
  await user.getByText('In force').first().waitFor();
  await inspect(user, 'pl-sharing');
  await go(user, 'Messages');
  await inspect(user, 'pl-mailbox');
  expect((await chainOf(hub, '601000999')).at(-1)).toBe('U 601000000-601000999 12/12/12');
  expect(await chainOf(hub, '601001000')).toHaveLength(2);
});

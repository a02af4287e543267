import { expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { inspect } from './support/browser.ts';
import { choose, emptySandbox, useConsole } from './support/console.ts';

const open = useConsole();

it('says what is missing on each page of a new hub', async () => {
  const page = await open(await emptySandbox(embeddedHome));
  for (const [entry, words] of Object.entries({
    Report: 'No port was made in this period.',
    Participants: 'There are no participants yet.',
    'Numbering plan': 'No plan has been imported yet.',
    Holidays: 'There is no holiday to come.',
    Outages: 'There has been no recent outage.',
    'PIN delivery': 'Not set.',
    Staff: 'Nobody has a login yet.',
    Journal: 'There is no entry.',
    'Dead letters': 'No background work is failing.',
    'SMS inbox': 'There is no message.',
    Simulators: 'There are no participants yet.',
  })) {
    await choose(page, entry);
    expect(await page.getByRole('main').innerText()).toContain(words);
    await inspect(page, `empty-${entry.toLowerCase().replace(' ', '-')}`);
  }
});

import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { alone } from '../../support/alone.ts';
import { portico, temporaryDirectory } from '../../support/command.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { postOf } from '../talk.ts';
import { customsOf, plain, request } from './customs.ts';

const post = postOf(alone(embeddedHome, 'mail'));
const customs = customsOf(post);
const run = (...words) => portico(['mail', ...words, '--data', post.running.data]);

it('portico demo naccs refuses a character, waits out a busy centre, and gets both pages', async () => {
  const { code, stdout } = await portico(['demo', 'naccs', '--exit']);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /fields.goods has the character U\+2460.*answered, and was sent 2 times.*A0011.*\["12.5","8"\].*\["30"\].*discarded: The domain/s,
  );
});

it('loads layouts as Windows saves them, and none of a file that has a fault', async () => {
  const [file, layout] = [
    join(await temporaryDirectory(), 'layouts.json'),
    { items: [{ name: '品名', type: 'j', width: 4 }] },
  ];
  const text = (layouts) => `\ufeff${JSON.stringify(layouts, null, 2).replaceAll('\n', '\r\n')}`;
  await writeFile(file, text({ requests: { IDA: layout }, results: { '*AIDA': layout } }), 'utf16le');
  expect((await run('naccs', 'load', file)).code).toBe(0);
  expect(await post.admin.get('/mail/naccs/layouts/results/*AIDA')).toEqual(layout);
  await writeFile(file, text({ requests: { IDB: layout, IDC: { items: [{ name: 'a', type: 'j' }] } } }));
  expect((await run('naccs', 'load', file)).stderr).toContain('requests.IDC.items[0] must have a type and a width');
  expect((await post.admin.call('GET', '/mail/naccs/layouts/requests/IDB')).status).toBe(404);
});

it('lists exchanges with their reasons, page by page', async () => {
  const user = await customs.user();
  await customs.send(
    user,
    ['A', 'B', 'C'].map((tag) => plain(user.address, request(user, { tag, password: 'X' }))),
  );
  expect((await run('exchanges', 'naccs-centre', '--party', user.id)).stdout).toMatch(
    /DEMO +refused +password is wrong/,
  );
  for (const party of ['', `&party=${user.id}`]) {
    const first = await post.admin.get(`/mail/exchanges/naccs-centre?limit=2${party}`);
    const second = await post.admin.get(`/mail/exchanges/naccs-centre?limit=2&after=${first.next}${party}`);
    const tags = [...first.exchanges, ...second.exchanges].map(({ facts }) => facts.tag);
    expect([tags.sort(), second.next]).toEqual([['A', 'B', 'C'], undefined]);
  }
});

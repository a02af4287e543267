import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Api } from '../../../cli/api.ts';
import { Copy } from '../../../cli/uk/replica/copy.ts';
import { follow } from '../../../cli/uk/replica/follow.ts';
import { Replica } from '../../../cli/uk/replica/replica.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { Random } from '../../model/random.ts';
import { temporaryDirectory } from '../../support/command.ts';
import type { Home } from '../../support/home.ts';
import { ANNEX_B, listen, openListener, openUk, receipt } from '../support.ts';

const SECTIONS = ['01414', '01632', '02890'];

const replicaOf = async (url: string, secret: string) =>
  new Replica(new Api(url, secret), new Copy(await temporaryDirectory()));

const fileOf = ({ copy }: Replica, section: string) => join(copy.directory, `${section}.txt`);

/** Read without the product's code. */
const linesIn = async (replica: Replica, section: string) =>
  (await readFile(fileOf(replica, section), 'latin1')).split(/(?<=\n)/).slice(0, -1);

function randomRecord(random: Random) {
  // Few digits, so that keys meet again, and ranges that cross a page's end.
  const key = Array.from({ length: random.between(1, 6) }, () => random.pick([...'0199'])).join('');
  const last = Math.min(10 ** key.length - 1, Number(key) + random.pick([0, 0, 1, 12, 1200]));
  const [section, pstn, ims] = [
    random.pick(SECTIONS),
    `7200000${random.between(0, 2)}`,
    random.pick(['a.b.uktel.org.uk', 'c.example']),
  ];
  const content = random.pick([{}, { pstn }, { ims }, { pstn, ims }, { sendN: random.between(9, 12) }]);
  return { number: section + key, last: section + String(last).padStart(key.length, '0'), ...content };
}

export const convergence = (home: Home, rounds: number) =>
  it(`replicas converge while writes run, and notifications are lost, repeated and reordered (${home.name})`, async () => {
    const [hub, random] = [await openUk(home), new Random(Number(process.env.FUZZ_SEED ?? 1024))];
    const [alfa, beta] = [
      await hub.provider('alfa', { algorithms: ['0:SHA256', '3:SHA1'] }),
      await hub.provider('beta', { algorithms: ['1:SHA1', '2:SHA256', '4:SHA256'], answerRecords: 100 }),
    ];
    const [notified, polling] = [await replicaOf(hub.url, alfa.secret), await replicaOf(hub.url, beta.secret)];
    const [updates, troubles] = [[], []];
    const follower = await follow(notified, {
      ...{ host: '127.0.0.1', port: 0, everyMs: 3_600_000 },
      ...{ onUpdate: (update) => updates.push(update), onTrouble: (error) => troubles.push(error) },
    });
    onTestFinished(() => follower.close());

    const [network, earlier] = [await openListener(), []];
    const chance = new Random(7);
    let isUnreliable = true;
    async function pass(xml: string) {
      const answer = await fetch(`${follower.url}/D-reference-point/Notify`, { method: 'POST', body: xml });
      return [answer.status, await answer.text()];
    }
    network.answer = async ({ id, notices, xml }) => {
      earlier.push(xml);
      if (isUnreliable && chance.chance(0.3)) return receipt(id, notices.length);
      const answer = await pass(xml);
      const [status] = await pass(chance.pick(earlier));
      if (status !== 200) troubles.push(`A stale notification got ${status}.`);
      return answer;
    };
    await hub.admin.ok('PUT', '/uk/servers/alfa/main', { url: network.url });

    let isWriting = true;
    const polled = (async () => {
      while (isWriting) updates.push(...(await take(polling.sync(SECTIONS))));
    })();
    // Two writers, with Sections of their own, so that the test knows the order of each one's writes.
    for (let round = 0; round < rounds; round++) {
      const records = Array.from({ length: 8 }, () => randomRecord(random));
      const shares = [true, false].map((isFirst) =>
        records.filter(({ number }) => number.startsWith('01414') === isFirst),
      );
      await Promise.all(shares.filter((share) => share.length > 0).map((share) => hub.write(...share)));
    }
    isWriting = false;
    await polled;
    isUnreliable = false;
    await hub.at();
    await hub.server('main', { owed: 0 });
    await hub.write(...SECTIONS.map((section) => ({ number: `${section}555555` })));
    await hub.at();
    await hub.server('main', { owed: 0, state: 'active' });
    await follower.settled();
    updates.push(...(await take(polling.sync(SECTIONS))));

    for (const section of SECTIONS)
      for (const replica of [notified, polling])
        expect(await linesIn(replica, section)).toEqual(hub.truth.linesOf(section));
    // A wrong hash from the hub would have been mended by a full download, and so have gone unseen.
    expect([...troubles, ...updates.filter(({ after }) => after)]).toEqual([]);
    expect(updates.filter(({ type, records }) => type === 'incremental' && records > 0).length).toBeGreaterThan(2);
  });

export const recovery = (home: Home) =>
  describe(`a replica (${home.name})`, () => {
    async function open(details = {}) {
      const hub = await openUk(home);
      const { secret } = await hub.provider('alfa', details);
      await hub.write(...ANNEX_B, { number: '01632000', last: '01632099' }, { number: '02890960954' });
      const way = { requests: [], alter: [] };
      const url = await listen(async ({ url, method, headers: { authorization } }, body, response) => {
        const answer = await fetch(hub.url + url, { method, headers: { authorization }, body: body || undefined });
        if (body)
          way.requests.push([...body.matchAll(/Section="(\d+)" Type="(.)/g)].map(([, one, type]) => one + type).join());
        const alter = (body && way.alter.shift()) || ((xml) => xml);
        response.writeHead(answer.status).end(alter(await answer.text()));
      });
      const replica = await replicaOf(url, secret);
      async function sync(...alter) {
        Object.assign(way, { requests: [], alter });
        await take(replica.sync((await replica.survey()).wanted));
        for (const section of SECTIONS) expect(await linesIn(replica, section)).toEqual(hub.truth.linesOf(section));
        return way.requests;
      }
      return { hub, replica, sync };
    }

    it('finishes in later requests what was omitted', async () => {
      const { sync } = await open({ answerRecords: 100 });
      expect(await sync()).toEqual(['01414f,01632f,02890f', '01632f,02890f', '02890f']);
      expect(await sync()).toEqual(['01414i,01632i,02890i']);
    });

    it('says which Sections it can no longer keep up to date', async () => {
      const { hub, replica, sync } = await open();
      await sync();
      await take(replica.sync(['08456']));
      expect(await replica.survey()).toEqual({ wanted: SECTIONS });
      await hub.provider('alfa', { sections: ['01'] });
      const { wanted, trouble } = await replica.survey();
      expect(wanted).toEqual(['01414', '01632']);
      expect(trouble.message).toContain('no longer offers 02890,');
    });

    it('reads a file once for all the look-ups that come at once, and again after a change', async () => {
      const { hub, replica, sync } = await open();
      const reader = new Copy(replica.copy.directory);
      const read = vi.spyOn(reader, 'read');
      for (const pstn of ['75000000', '76000000']) {
        await hub.write({ number: '01414960223', pstn });
        await sync();
        const found = await Promise.all(Array.from({ length: 20 }, () => reader.lookUp('01414960223')));
        expect(found.map(({ match }) => match.pstn)).toEqual(Array(20).fill(pstn));
      }
      expect(read).toHaveBeenCalledTimes(2);
    });

    it('finds a damaged download or copy, stores none of it, and recovers by a full download', async () => {
      const { hub, replica, sync } = await open();
      const AGAIN = ['01414i,01632i,02890i', '01414f'];
      expect(await sync((xml) => xml.replace('73100244', '73100245'))).toEqual(['01414f,01632f,02890f', '01414f']);
      await hub.write({ number: '01414960223', pstn: '75000000' });
      expect(await sync((xml) => xml.replace(/<entry.*\n/, ''))).toEqual(AGAIN);
      expect(await sync((xml) => xml.slice(0, xml.indexOf('Section="02890"')))).toEqual([AGAIN[0], '02890i']);
      // Section 7.7 allows a fullEcc only the download's checkpoint, or the request's.
      await hub.write({ number: '01414960224', pstn: '75000000' });
      expect(await sync((xml) => xml.replace(/Checkpoint="\d+"/, 'Checkpoint="4000000000"'))).toEqual(AGAIN);

      const file = fileOf(replica, '01414');
      await writeFile(file, (await readFile(file, 'latin1')).replace('75000000', '75000001'), 'latin1');
      await expect(new Copy(replica.copy.directory).lookUp('01414960223')).rejects.toThrow('damaged');
      expect(await sync()).toEqual(AGAIN);
      await copyFile(fileOf(replica, '02890'), file);
      await expect(replica.copy.lookUp('01414960954')).rejects.toThrow('damaged');
      await writeFile(file, '');
      expect(await sync()).toEqual(['01414f,01632i,02890i']);
      // Sound by its own hash, but not what the hub has.
      const held = await replica.copy.read('01414');
      await replica.copy.write('01414', { ...held, lines: held.lines.subarray(held.lines.indexOf('\n') + 1) });
      expect(await sync()).toEqual(AGAIN);

      const before = await readFile(file);
      await hub.write({ number: '01414960223', pstn: '76000000' });
      await expect(sync(...Array(9).fill((xml) => xml.replace('76000000', '77000000')))).rejects.toThrow(
        /No sound download of 01414.*0:SHA1/,
      );
      expect(await readFile(file)).toEqual(before);
    });
  });

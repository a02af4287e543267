import { describe, expect, it, onTestFinished } from 'vitest';
import { decode, encode, type Frame } from '../se/frames.ts';
import type { Home } from '../support/home.ts';
import { keyPair, logIn, NO_SUCH_FILE, PERMISSION_DENIED, REFUSED } from '../support/sftp.ts';
import { MONDAY, PORTING, Sweden, type User } from '../support/sweden.ts';
import { openLink, RECEIPT } from './client.ts';

async function start(home: Home) {
  const running = await home.startHub({ clock: MONDAY });
  onTestFinished(() => running.close());
  const [hub, { sePort, sftpPort }] = await Promise.all([new Sweden(running).populate(), running.listeners()]);
  const ca = await hub.admin.get('/se/ca.pem');

  /** An operator's own system, which gives and awaits receipts. */
  async function overTls({ secret }: User) {
    const link = await openLink(sePort, ca, `${secret} receipts`);
    expect(await link.read(4)).toBe('OK\r\n');
    const frames: Frame[] = [];
    let [pending, receipts] = ['', 0];
    async function hear() {
      pending += await link.read(1);
      if (pending === RECEIPT) return void ([pending, receipts] = ['', receipts + 1]);
      const [frame] = decode(Buffer.from(pending, 'latin1')).frames;
      if (!frame) return;
      frames.push(frame);
      pending = '';
      link.send(RECEIPT);
    }
    return {
      link,
      async send(frame: Frame) {
        link.send(encode(frame));
        for (const before = receipts; receipts === before;) await hear();
      },
      async next() {
        while (frames.length === 0) await hear();
        return frames.shift();
      },
    };
  }

  async function byFiles({ code, secret }: User) {
    const sftp = await logIn(sftpPort, { username: `se-${code}`, password: secret });
    async function fetchMail() {
      const frames: Frame[] = [];
      for (const name of (await sftp.names('/from-hub')).sort()) {
        frames.push(...decode(await sftp.readFile(`/from-hub/${name}`)).frames);
        await sftp.unlink(`/from-hub/${name}`);
      }
      return frames;
    }
    return Object.assign(sftp, { fetchMail });
  }
  return { hub, sftpPort, overTls, byFiles };
}

export const swedishTransports = (home: Home) =>
  describe("Sweden's transports", () => {
    it('an operator that sends files completes a port with one on the automatic interface', async () => {
      const { hub, overTls, byFiles } = await start(home);
      const [alfa, beta, gamma] = [await overTls(hub.alfa), await byFiles(hub.beta), await overTls(hub.gamma)];
      const order = hub.order('46701000001');

      const sent = order.build('B1');
      await alfa.send(sent);
      expect(await beta.fetchMail()).toEqual([sent]);

      const answer = order.build('B2', { oppositeMessageId: sent.messageId });
      // As a careful client puts it, and with the line end that an editor adds.
      await beta.writeFile(
        '/to-hub/svar.part',
        Buffer.concat([encode(answer), encode(order.build('K2')), Buffer.from('\r\n')]),
      );
      expect((await hub.alfa.get('/se/mailbox')).messages).toEqual([]);
      await beta.rename('/to-hub/svar.part', '/to-hub/svar');
      expect(await beta.names('/to-hub')).toEqual([]);
      expect(await alfa.next()).toEqual(answer);

      await alfa.send(order.build('K1'));
      await hub.at();
      expect([(await alfa.next()).type, (await alfa.next()).type]).toEqual(['L2', 'K3']);
      expect((await beta.fetchMail()).map(({ type, receiver }) => `${type} ${receiver}`)).toEqual([
        'L2 BETA',
        'K3 BETA',
      ]);
      const notice = await gamma.next();
      expect(notice).toMatchObject({ type: 'K3', receiver: 'GAMMA', firstNumber: '46701000001' });
      await gamma.send(hub.gamma.acknowledgement(notice));

      const [{ portId }] = (await hub.admin.get('/se/ports?number=46701000001')).cases;
      const { confirmations } = await hub.case({ portId });
      expect(confirmations.K4.filter(({ at }) => at).map(({ party }) => party)).toEqual(['GAMMA']);
      expect(await hub.server('46701000001', PORTING)).toBe('ALFA*');
      for (const user of [hub.alfa, hub.beta, hub.gamma])
        await expect.poll(async () => (await user.get('/se/mailbox')).messages, { timeout: 60_000 }).toEqual([]);
    });

    it("gives Z1 for a damaged frame or another's name, and keeps each operator to its own files", async () => {
      const { hub, sftpPort, overTls, byFiles } = await start(home);
      const [alfa, beta, gamma] = [await overTls(hub.alfa), await byFiles(hub.beta), await byFiles(hub.gamma)];
      const order = hub.order('46701000001');

      await beta.writeFile('/to-hub/as-alfa', encode(order.build('B1')));
      await beta.writeFile('/to-hub/short', encode(order.build('K2')).subarray(0, -3));
      const [mine] = await beta.names('/from-hub');
      await expect(gamma.readFile(`/from-hub/${mine}`)).rejects.toMatchObject({ code: NO_SUCH_FILE });
      expect((await beta.fetchMail()).map(({ type }) => type)).toEqual(['Z1', 'Z1']);
      await expect(beta.writeFile('/from-hub/x', 'x')).rejects.toMatchObject({ code: PERMISSION_DENIED });
      await expect(beta.writeFile('/to-hub/empty', '\n')).rejects.toThrow('has no message');

      alfa.link.send(encode(order.build('B1')).subarray(1));
      expect(decode(Buffer.from(await alfa.link.rest(), 'latin1')).frames).toMatchObject([{ type: 'Z1' }]);
      expect((await hub.admin.get('/se/ports')).cases).toEqual([]);

      await hub.beta.send('P10');
      await hub.at();
      const [copy] = await beta.names('/files');
      expect(String(await beta.readFile(`/files/${copy}`))).toBe(await hub.beta.get(`/se/files/${copy}`));
      expect(await gamma.names('/files')).toEqual([]);

      const pair = keyPair();
      await hub.admin.ok('PUT', '/se/participants/BETA/keys', { keys: pair.public });
      const byKey = await logIn(sftpPort, { username: 'se-BETA', privateKey: pair.private });
      expect(await byKey.names('/')).toEqual(['files', 'from-hub', 'to-hub']);
      await expect(logIn(sftpPort, { username: 'se-ALFA', password: hub.beta.secret })).rejects.toThrow(REFUSED);
    });
  });

import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { Client, until } from '../support/client.ts';
import type { Home } from '../support/home.ts';
import { connect, keyPair, logIn, NO_SUCH_FILE, PERMISSION_DENIED, REFUSED } from '../support/sftp.ts';
import { acknowledgement, startSftpHub, theftReport } from './hub.ts';

const UPLOAD = '/PRIVATE/GBVF/UPLOAD';
const missing = { code: NO_SUCH_FILE };

export const sftpSuite = (home: Home) =>
  describe('SFTP', () => {
    it('lets a party in by its own secret or key, to a server whose key is published', async () => {
      const { port, admin, logins } = await startSftpHub(home);
      let shown: Buffer;
      await connect(port, { ...logins.GBVF, hostVerifier: (key: Buffer) => ((shown = key), true) });
      expect(await new Client(admin.url).get('/sftp/host-key')).toEqual({
        key: `ssh-ed25519 ${shown.toString('base64')}`,
        fingerprint: `SHA256:${createHash('sha256').update(shown).digest('base64').slice(0, -1)}`,
      });
      for (const password of [logins.FRF1.password, admin.secret, `${logins.GBVF.password}x`])
        await expect(connect(port, { username: 'GBVF', password })).rejects.toThrow(REFUSED);
      for (const username of ['admin', 'ZZZZ', '061'])
        await expect(connect(port, { username, password: admin.secret })).rejects.toThrow(REFUSED);

      const path = '/devices/organisations/GBVF/keys';
      const pairs = [keyPair(), keyPair('ecdsa', 256), keyPair('rsa', 2048)];
      const registered = await admin.ok('PUT', path, { keys: pairs.map((pair) => pair.public) });
      expect(registered.keys.map(({ key }) => key)).toEqual(pairs.map((pair) => pair.public));
      for (const pair of pairs) await connect(port, { username: 'GBVF', privateKey: pair.private });
      const privateKey = pairs[0].private;
      await expect(connect(port, { username: 'FRF1', privateKey })).rejects.toThrow(REFUSED);

      const refusal = await admin.call('PUT', path, { keys: privateKey });
      expect(refusal.json).toMatchObject({ status: 400, detail: expect.stringContaining('private key') });
      expect((await admin.call('PUT', path, {})).status).toBe(400);
      expect((await admin.call('GET', '/devices/organisations/ZZZZ/keys')).status).toBe(404);
      expect((await new Client(admin.url, logins.GBVF.password).call('PUT', path, { keys: [] })).status).toBe(403);
      expect(await admin.get(path)).toEqual(registered);
      expect((await admin.get('/devices/journal/staff')).entries.at(-1)).toMatchObject({
        actor: 'admin',
        event: 'register-keys',
        detail: { party: 'GBVF', fingerprints: registered.keys.map(({ fingerprint }) => fingerprint) },
      });

      await admin.ok('PUT', path, { keys: [] });
      await expect(connect(port, { username: 'GBVF', privateKey })).rejects.toThrow(REFUSED);
    });

    it("takes an organisation's uploads, and keeps it to its own directories", async () => {
      const { port, logins, admin } = await startSftpHub(home);
      const [own, stranger, proxy] = await Promise.all(
        ['GBVF', 'FRF1', 'GBEI'].map((name) => logIn(port, logins[name])),
      );
      const settled = (...names: string[]) =>
        until(async () => (await own.names(UPLOAD)).join() === names.join(), names.join());

      await own.mkdir(UPLOAD);
      await own.writeFile(`${UPLOAD}/A.UPD`, theftReport('A.UPD'));
      await settled('A.LOG');
      expect((await own.stat(`${UPLOAD}/A.UPD`)).size).toBe(theftReport('A.UPD').length);
      await expect(own.stat(`${UPLOAD}/A.UPD`)).rejects.toMatchObject(missing);
      expect(await own.readFile(`${UPLOAD}/A.LOG`, 'utf8')).toMatch(acknowledgement('A.UPD'));

      const cutOff = await logIn(port, logins.GBVF);
      await cutOff.writeAt(await cutOff.open(`${UPLOAD}/C.UPD`, 'w'), 0, Buffer.from(theftReport('C.UPD', 3)));
      cutOff.ssh.destroy();
      await proxy.writeFile(`${UPLOAD}/B.UPD.filepart`, theftReport('B.UPD', 2));
      await proxy.rename(`${UPLOAD}/B.UPD.filepart`, `${UPLOAD}/B.UPD`);
      await settled('A.LOG', 'B.LOG');
      expect(await proxy.readFile(`${UPLOAD}/B.LOG`, 'utf8')).toMatch(acknowledgement('B.UPD'));

      expect(await stranger.names('/PRIVATE')).toEqual(['FRF1']);
      for (const path of [`${UPLOAD}/A.LOG`, '/PRIVATE/FRF1/../GBVF/UPLOAD/A.LOG', `../devices${UPLOAD}/A.LOG`]) {
        await expect(stranger.readFile(path)).rejects.toMatchObject(missing);
        await expect(stranger.unlink(path)).rejects.toMatchObject(missing);
        await expect(stranger.rename(path, '/PRIVATE/FRF1/UPLOAD/A.UPD')).rejects.toMatchObject(missing);
      }
      await expect(stranger.writeFile(`${UPLOAD}/D.UPD`, 'x')).rejects.toMatchObject(missing);
      await expect(own.writeFile(`${UPLOAD}/año 1.UPD`, 'x')).rejects.toThrow('An upload is named with');
      await expect(own.mkdir(`${UPLOAD}/more`)).rejects.toMatchObject({ code: PERMISSION_DENIED });
      await own.unlink(`${UPLOAD}/A.LOG`);
      expect(await own.names(UPLOAD)).toEqual(['B.LOG']);

      await admin.ok('PUT', '/devices/organisations/GBEI', {
        ...(await admin.get('/devices/organisations/GBEI')),
        proxyFor: [],
      });
      await expect(proxy.writeFile(`${UPLOAD}/E.UPD`, theftReport('E.UPD'))).rejects.toMatchObject(missing);
      await expect(proxy.unlink(`${UPLOAD}/B.LOG`)).rejects.toMatchObject(missing);
    });

    it('gives a Mexican participant the files that the API gives it, and lets it change none', async () => {
      const { port, admin, mexico } = await startSftpHub(home);
      const { cenote, nopal } = await mexico.populate();
      await mexico.companyScheduled(['5510000000-5510000002'], '20260304');
      const PortID = await mexico.accepted(cenote, '7001', {
        PortID: mexico.newPortId(cenote),
        StartDate: '20260304000000',
      });
      await mexico.at('2026-03-04 03:00');
      const pair = keyPair();
      await admin.ok('PUT', `/mx/participants/${cenote.code}/keys`, { keys: `${pair.public}\r\n` });
      const sftp = await logIn(port, { username: cenote.code, privateKey: pair.private });

      const paths: string[] = [];
      for (const { filename, attrs } of await sftp.readdir('/'))
        paths.push(
          ...(attrs.isFile() ? [filename] : (await sftp.names(filename)).map((name) => `${filename}/${name}`)),
        );
      const nameOf = (path: string) => path.split('/').at(-1);
      expect(paths.map(nameOf).sort()).toEqual((await cenote.get('/mx/files')).files.map(({ name }) => name).sort());
      expect(paths).toEqual(
        expect.arrayContaining(['2026.03.03/NumbersPorted-20260303.xml', 'FullDownloadSync.xml', `${PortID}.xml`]),
      );
      for (const path of paths)
        expect(await sftp.readFile(path, 'utf8')).toBe(await cenote.get(`/mx/files/${nameOf(path)}`));

      await expect(sftp.writeFile('Participants.xml', 'x')).rejects.toMatchObject({ code: PERMISSION_DENIED });
      await expect(sftp.unlink(paths[0])).rejects.toThrow('can only be read');
      for (const path of ['NumbersPorted-20260303.xml', '2026.03.09', '/PRIVATE', '2026.03.03/ñ'])
        await expect(sftp.stat(path)).rejects.toMatchObject(missing);
      const other = await logIn(port, { username: nopal.code, password: nopal.secret });
      expect(await other.names('/')).not.toContain(`${PortID}.xml`);
      await expect(other.readFile(`${PortID}.xml`)).rejects.toMatchObject(missing);
    });
  });

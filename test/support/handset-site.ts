import { serve } from '../../server/serve.ts';
import { restrict } from '../../shared/platform/access.ts';
import { HandsetSite, SITE_ACCESS } from '../../shared/spdc/site.ts';
import { Client } from './client.ts';
import { removeDirectory, scratchDirectory } from './embedded-home.ts';

const tls = { getCipher: () => ({ name: 'TLS_AES_128_GCM_SHA256' }) };

/** A sandbox whose configuration server is called without a socket, for tests that make thousands of requests. */
export async function openHandsetSite() {
  const data = await scratchDirectory();
  let platform;
  const prepare = async (opened) => void (platform = opened);
  const hub = await serve({ data, port: 0, clock: Date.parse('2026-03-03T09:00:00Z'), logLevel: 'silent', prepare });
  const site = new HandsetSite(restrict(platform, SITE_ACCESS), await platform.secrets.get('data-key'));

  async function send(
    target: string,
    { headers = {}, body = undefined, plain = false, host = 'localhost', address = '127.0.0.1' } = {},
  ) {
    const [path, ...query] = target.split('?');
    const method = body === undefined ? 'GET' : 'POST';
    const request = { method, host, authority: host, path, query: query.join('?'), headers, address };
    const answer = await site.answer({ ...request, body: Buffer.from(body ?? ''), tls: plain ? undefined : tls });
    return { ...answer, text: String(answer.body ?? ''), cookie: answer.headers['set-cookie']?.split(';')[0] };
  }

  return {
    platform,
    admin: new Client(hub.url, hub.adminToken),
    send,
    async close() {
      await site.close();
      await hub.close();
      await removeDirectory(data);
    },
  };
}

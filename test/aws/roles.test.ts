import { describe, expect, it, onTestFinished } from 'vitest';
import { Mexico, TUESDAY } from '../support/mexico.ts';
import { mexicanHome } from './homes.ts';

/** Takes one action, or one partition of its condition, out of a function's role. */
function revoke(running, name, granted) {
  const role = running.roles.get(name);
  const before = JSON.stringify(role.statements);
  role.statements = JSON.parse(before.replaceAll(`"${granted}"`, '"nothing"'));
  expect(JSON.stringify(role.statements)).not.toBe(before);
  return () => (role.statements = JSON.parse(before));
}

describe('a grant that is taken away', () => {
  it('refuses the call that needs it, and fails the test as its hub closes', async () => {
    const running = await mexicanHome.startHub({ clock: TUESDAY });
    let closing;
    const close = () => (closing ??= running.close().catch((error) => error));
    onTestFinished(close);
    const hub = await new Mexico(running, TUESDAY).populate();
    const askForPin = async () =>
      (await hub.ajolote.call('POST', '/mx/messages/2001', hub.pinRequest('5510000001'))).status;

    for (const granted of ['dynamodb:GetItem', 'mx.journal#*']) {
      const restore = revoke(running, 'mx-pin-request', granted);
      expect(await askForPin(), granted).toBe(500);
      restore();
    }
    expect(await askForPin()).toBe(200);

    // A link carries the rights of the function that signed it.
    const { url } = await hub.admin.ok('POST', '/mx/uploads', { bytes: 1 });
    revoke(running, 'mx-admin', 's3:PutObject');
    expect((await fetch(url, { method: 'PUT', body: 'x' })).status).toBe(403);

    const { message } = await close();
    expect(message.split('\n')).toEqual([
      expect.stringMatching(/^The role of mx-pin-request does not allow dynamodb:GetItem on .*:table\//),
      expect.stringMatching(/^The role of mx-pin-request does not allow dynamodb:PutItem on .*"mx\.journal#case#061/),
      expect.stringMatching(/does not allow s3:PutObject on arn:aws:s3:::.*\/mx\/uploads\//),
    ]);
  });
});

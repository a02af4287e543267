import { afterAll, beforeAll, onTestFinished } from 'vitest';
import mailService from '../../../functions/mail/service.ts';
import { listenForMail } from '../../../server/mail/listeners.ts';
import { serve } from '../../../server/serve.ts';
import { servicesOf } from '../../support/alone.ts';
import { removeDirectory, scratchDirectory } from '../../support/embedded-home.ts';
import { Post, START } from '../talk.ts';
import { aCoreThatFails, requestsToTheCore, theMailServer } from './centre-suite.ts';
import { customsOf } from './customs.ts';
import { gatewayRules, roundTrips } from './gateway-suite.ts';

const post = new Post();
let platform, data;

beforeAll(async () => {
  data = await scratchDirectory();
  const prepare = async (opened) => void (platform = opened);
  await post.attach(
    await serve({ data, port: 0, clock: Date.parse(START), services: servicesOf('mail'), logLevel: 'error', prepare }),
  );
});
afterAll(() => post.running.close().then(() => removeDirectory(data)));

const customs = customsOf(post);

requestsToTheCore(customs);
aCoreThatFails(customs);
// More listeners on the same store. The AWS home's test has two real processes.
theMailServer(customs, async () => {
  const listeners = await listenForMail(platform, mailService.mailListeners, {
    host: '127.0.0.1',
    ports: { pop3Port: 0 },
  });
  onTestFinished(() => listeners.close());
  return listeners.ports;
});
roundTrips(customs);
gatewayRules(customs);

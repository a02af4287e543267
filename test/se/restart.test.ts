import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../server/serve.ts';
import { servicesOf } from '../support/alone.ts';
import { temporaryDirectory } from '../support/command.ts';
import { MONDAY, PORTING, Sweden, typesIn } from '../support/sweden.ts';

it('17: loses no timer in a restart', async () => {
  const options = { data: await temporaryDirectory(), port: 0, services: servicesOf('se'), logLevel: 'error' } as const;
  let running = await serve({ ...options, clock: Date.parse(MONDAY) });
  onTestFinished(() => running.close());
  const hub = await new Sweden(running).populate();
  const [matched, waiting] = [await hub.order('46701000001').agree(), hub.order('46701000002')];
  await waiting.exchange('B1');
  await waiting.send('K1');
  await hub.deliver(hub.gamma);

  await running.close();
  running = await serve(options);
  for (const client of [hub.admin, ...hub.users]) client.url = running.url;
  await hub.at(PORTING);
  expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'L3', BETA: 'L4 L4 L3', GAMMA: 'K3 K3' });
  expect((await hub.case(matched)).state).toBe('ACTIVE');
});

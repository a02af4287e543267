import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../server/serve.ts';
import { servicesOf } from '../support/alone.ts';
import { removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { MONDAY, Poland, typesOf } from '../support/poland.ts';
import { polandAlone } from './home.ts';
import { delivery } from './suites/delivery.ts';
import { packages } from './suites/packages.ts';

for (const suite of [packages, delivery]) suite(polandAlone);

/** A hub whose store can be made to fail, and which can be started again on the same data. */
async function fragileHub() {
  const data = await scratchDirectory();
  const state = { fails: (_writes) => false, running: undefined };
  const open = async () => {
    const running = await serve({
      ...{ data, port: state.running ? Number(new URL(state.running.url).port) : 0 },
      ...{ clock: Date.parse(MONDAY), services: servicesOf('pl'), logLevel: 'silent' },
      async prepare({ store }) {
        const write = store.write.bind(store);
        store.write = (writes) =>
          state.fails(writes) ? Promise.reject(new Error('The disk is gone.')) : write(writes);
      },
    });
    state.running = running;
  };
  await open();
  onTestFinished(() => state.running.close().then(() => removeDirectory(data)));
  const hub = await new Poland({ ...state.running, listeners: async () => state.running }).populate();
  return { hub, state, open };
}

it('answers 1 when it cannot store a package, and takes the same one later', async () => {
  const { hub, state } = await fragileHub();
  const xml = await hub.odra.sign(hub.odra.pack([hub.request(hub.odra, '601000001')]));
  state.fails = () => true;
  expect(await hub.odra.putXml(xml)).toMatchObject({ status: 'REJECT', reason: '1' });
  state.fails = () => false;
  expect(await hub.odra.putXml(xml)).toMatchObject({ status: 'ACCEPT', package: '1' });
});

it('loses nothing of a package when it dies midway through it, and judges no message twice', async () => {
  const { hub, state, open } = await fragileHub();
  const { odra } = hub;
  const messages = Array.from({ length: 30 }, (_, at) =>
    hub.request(
      odra,
      String(601000000 + at),
      at % 3 === 0 ? { 'event-date': '' } : at % 3 === 1 ? { donor: '00013' } : {},
    ),
  );
  const xml = await odra.sign(odra.pack(messages));
  // From the twentieth decision on, nothing at all is written.
  let decisions = 0;
  const died = new Promise((resolve) => {
    state.fails = (writes) => {
      if (writes.some(({ key }) => key.sk === 'case')) decisions++;
      return decisions >= 20 && (resolve(true), true);
    };
  });
  expect((await odra.putXml(xml)).status).toBe('ACCEPT');
  await died;
  await state.running.close();
  state.fails = () => false;
  await open();

  expect((await odra.putXml(xml)).status).toBe('ACCEPT');
  const mail = await hub.mail();
  const numbersOf = (some) => some.map(({ dirnum }) => dirnum).sort();
  expect(numbersOf(mail['00011'])).toEqual(numbersOf(messages.filter((_, at) => at % 3 === 2)));
  expect(numbersOf(mail['00012'])).toEqual(numbersOf(messages.filter((_, at) => at % 3 !== 2)));
});

// Exx section 1.5, code 126: it closes the cases that have no power of attorney.
it('lets only the request with a power of attorney go on, while the closing of its rival is late', async () => {
  const { hub, state } = await fragileHub();
  const { odra, warta } = hub;
  const without = { attorney: 'false', 'porting-mode': 'END' };
  const displaced = await hub.answer(await warta.accepted(hub.request(warta, '601000001', without)), 'E06');
  state.fails = (writes) => JSON.stringify(writes).includes('"event":"DISPLACE"');
  const request = await hub.answer(await odra.accepted(hub.request(odra, '601000001')), 'E06');
  expect(await hub.state(displaced)).toBe('SENT_E06');
  expect(await odra.verdict(hub.reply(odra, 'E12', request))).toBe('accepted');
  expect(await warta.verdict(hub.reply(warta, 'E12', displaced))).toBe('126');
  expect(typesOf(await warta.receive())).toBe('E06 E16:126');
  expect([await hub.state(request), await hub.state(displaced)]).toEqual(['SENT_E12', 'CLOSED']);
});

import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico, mx, TUESDAY } from '../support/mexico.ts';
import { alteration, damaged, damagedText, fuzz, ODD_TEXTS } from './fuzz.ts';

// The hub would call whatever address a body gave it, so no such body is made up. The clock could move for years.
const ADDRESSES = /"(url|host|region)":/;
const WITH_ADDRESSES = ['gateways', 'smsCentre', 'vectors', 'gba', 'oidc', 'authenticity'];
const LEFT_OUT = /^\/sandbox\/clock$|^\/mx\/messages\/\d+$/;

let running;
let hub: Mexico;
let operations: { method: string; path: string; parameters; body? }[];
/** What a user might rightly send, real cursors and ids among them. */
let plausible: string[];

beforeAll(async () => {
  running = await embeddedHome.startHub({ clock: TUESDAY });
  hub = await new Mexico(running, TUESDAY).populate();
  const portId = await hub.scheduled('5510000001', '20260304');
  await hub.at('2026-03-04 12:00');
  const open = await hub.accepted(hub.quetzal, '1001', hub.companyRequest(hub.quetzal, ['5510000002']));
  const cursors = [`/mx/ports/${portId}/journal?limit=1`, '/mx/journal/staff?limit=1'];
  await hub.admin.ok('PUT', '/devices/organisations/GBVF', { id: '234/PLMN/001500', kind: 'cno' });
  await hub.admin.ok('PUT', '/spdc/subscribers/214010000000001', { msisdn: '+34600000001' });
  plausible = [
    ...['214010000000001', '+34600000001', 'default', 'ap2002', 'sip:ana@example.com', 'cfg.example.com', '5.0'],
    ...[
      'GBVF',
      '234/PLMN/001500',
      '234/PLMN/990100',
      '352099001761481',
      '35209900',
      '0011',
      'I',
      'imei-352099001761481',
    ],
    ...[portId, open, '5510000001', '5510000002', '061', '606', '2026-03-03', '2026-03-05', '1', '11:00', 'Text'],
    ...[TUESDAY, mx('2026-03-04 11:00'), 'NumbersPorted-20260303.xml', 'Participants.xml', `${open}1001-S.pdf`],
    ...['202260225120000001', '20260227020000', '3f2504e0-4f89-41d3-9a0c-0305e82c3301'],
    (await hub.ajolote.get('/mx/mailbox')).messages[0].id,
    ...(await Promise.all(cursors.map(async (path) => (await hub.admin.get(path)).next))),
  ];
  expect(plausible).not.toContain(undefined);
  const { paths } = await hub.admin.get('/openapi.json');
  operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters, requestBody }]) => {
      const body = requestBody?.content['application/json']?.schema;
      for (const name of WITH_ADDRESSES) delete body?.properties?.[name];
      const isLeftOut = LEFT_OUT.test(path) || ADDRESSES.test(JSON.stringify(body ?? {}));
      return isLeftOut ? [] : [{ method: method.toUpperCase(), path, parameters, body }];
    }),
  );
});
afterAll(() => running.close());

/** Values that fit a JSON schema, or nearly. */
function fitting(schema): fc.Arbitrary<unknown> {
  const { type, properties = {}, required = [], pattern = schema.format === 'date-time' ? 'T\\d' : '' } = schema;
  if (schema.enum || 'const' in schema) return fc.constantFrom(...(schema.enum ?? [schema.const]));
  if (schema.anyOf ?? schema.oneOf) return fc.oneof(...(schema.anyOf ?? schema.oneOf).map(fitting));
  if (type === 'array') return fc.array(fitting(schema.items ?? {}), { minLength: 1, maxLength: 2 });
  if (type === 'boolean') return fc.boolean();
  if (type === 'integer' || type === 'number') return fc.constantFrom(schema.minimum ?? 1, schema.maximum ?? 1, 5);
  if (type === 'object') {
    const fields = Object.entries(properties).map(([name, field]) => [name, fitting(field)]);
    return fc.record(Object.fromEntries(fields), { requiredKeys: required });
  }
  const fits = (texts: string[]) => texts.filter((text) => new RegExp(pattern).test(text));
  return fc.constantFrom('x', ...fits(plausible), ...fits(plausible), ...(pattern ? fits(ODD_TEXTS) : []));
}

function requestTo({ method, path, parameters, body }) {
  const valueOf = ({ schema, required }) => {
    const odd = fc.oneof(fc.constantFrom(...ODD_TEXTS), damagedText(plausible, [...'09#-.T:/\0ñ']));
    const value = fc.oneof({ arbitrary: fitting(schema), weight: 3 }, odd);
    return required ? value : fc.option(value, { nil: undefined, freq: 2 });
  };
  const bodies = body
    ? fc.tuple(fitting(body), alteration).map(([json, alter]) => JSON.stringify(alter(json)))
    : fc.constant(undefined);
  return fc.tuple(fc.tuple(...parameters.map(valueOf)), bodies).map(([values, json]) => {
    let target = `${path}?`;
    for (const [index, { name, in: place }] of parameters.entries()) {
      if (values[index] === undefined) continue;
      const value = encodeURIComponent(String(values[index]).toWellFormed());
      target = place === 'path' ? target.replace(new RegExp(`\\{${name}\\+?}`), value) : `${target}${name}=${value}&`;
    }
    return { method, target, json };
  });
}

function outcome({ status, json }) {
  if (status < 400) return 'answered';
  expect(status, json.detail).toBeLessThan(500);
  expect(json).toMatchObject({ status, detail: expect.stringMatching(/.{8}/) });
  return String(status);
}

describe('a hub answers or gives a problem document, and never a 5xx, for', () => {
  it('odd paths, cursors, queries and bodies on each route of its OpenAPI document', async () => {
    const taking = operations.filter(({ parameters, body }) => parameters.length > 0 || body);
    const outcomes = await fuzz(
      fc.noBias(fc.oneof(...taking.map(requestTo))),
      800,
      async ({ method, target, json }) => {
        const answer = await hub.admin.call(method, target, json);
        return outcome(answer.status === 403 ? await hub.ajolote.call(method, target, json) : answer);
      },
    );
    expect(Object.keys(outcomes)).toEqual(expect.arrayContaining(['answered', '400', '404']));
  });

  it('a damaged address, Authorization header or JSON text', async () => {
    const { url, secret } = hub.quetzal;
    const printable = (bytes: Buffer) => bytes.toString('latin1').replace(/[^ -~\x80-\xff]/g, '');
    const requests = fc.record({
      target: damagedText(
        [`numbers/5510000001?at=${TUESDAY}`, 'mailbox/ack'],
        [...'%?&=/{}+', '%00', '%ff', '__proto__'],
      ),
      authorization: fc.oneof(
        fc.constant(`Bearer ${secret}`),
        damaged([`Bearer ${secret}`], [...' ._#-']).map(printable),
      ),
      body: damaged(['{"ids":["1"]}'], [...'[]{}",:\\', '\\ud800', '1e999']),
    });
    const outcomes = await fuzz(requests, 150, async ({ target, authorization, body }) => {
      const post = target.startsWith('m') && { method: 'POST', body };
      const response = await fetch(`${url}/mx/${target}`, { headers: { authorization }, ...post });
      return outcome({ status: response.status, json: await response.json() });
    });
    expect(Object.keys(outcomes)).toEqual(expect.arrayContaining(['answered', '400', '401', '404']));
  });

  it('a night on whatever those requests have stored', async () => {
    expect(outcome(await hub.admin.call('POST', '/sandbox/clock', { to: mx('2026-03-06 12:00') }))).toBe('answered');
  });
});

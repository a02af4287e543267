import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeContent } from '../../shared/porting/pl/wire/content.ts';
import { XSDS } from '../../shared/porting/pl/wire/contracts.ts';
import { readPackage, writePackage } from '../../shared/porting/pl/wire/packages.ts';
import { sign, signedContent } from '../../shared/porting/pl/wire/signature.ts';
import { ALLOWED, anyE03, E03, packageOf, PAIRS, REFUSED, selfSigned, X01, X02, X15 } from '../pl/wire-samples.ts';
import { signedByXmlsec, TEMPLATE, validate, verifyByXmlsec } from './pl-judges.ts';
import { run } from './run.ts';

const { cert, key } = await selfSigned();
let folder: string;
const path = (name: string) => join(folder, name);

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'portico-pl-wire-'));
  for (const [name, text] of Object.entries({ ...XSDS, 'cert.pem': cert, 'key.pem': key }))
    await writeFile(path(name), text);
});
afterAll(() => rm(folder, { recursive: true }));

const VARIANTS = ALLOWED.map(([name, old, text]) => [name, E03.replace(old, text)]);

describe('xmllint, with our XSDs', () => {
  it('passes each type of message, signed or not', async () => {
    const samples = [
      ...Object.keys(PAIRS).map((type) => ['exx.xsd', packageOf(type)]),
      ['x01-x02.xsd', X01],
      ['x01-x02.xsd', X02],
      ['x15.xsd', X15],
    ];
    for (const [xsd, xml] of samples) for (const form of [xml, sign(xml, key)]) await validate(path(xsd), form);
    await validate(path('exx.xsd'), packageOf('E14', 1000));
    await expect(validate(path('exx.xsd'), packageOf('E14', 1001))).rejects.toThrow('not expected');
  });

  it.each(VARIANTS)('passes %s, as the hub does', (_, xml) => validate(path('exx.xsd'), xml));

  it.each(REFUSED)('refuses %s, as the hub does', (_, old, text) =>
    expect(validate(path('exx.xsd'), E03.replace(old, text))).rejects.toThrow(/validity error|parser error/),
  );
});

describe('xmlsec1', () => {
  const inherited = E03.replace('<E03 ', '$&xmlns:z="urn:z" xmlns:b="urn:b" xmlns="" xml:lang="pl" ');
  const AWKWARD = [
    ...VARIANTS,
    ['inherited namespaces and language', inherited],
    ['instructions and comments around the root', `${E03.replace('<E03 ', '<?a b?><!--c-->$&')}<!--d--><?e?>`],
  ];

  it.each(AWKWARD)('agrees both ways on a package with %s', async (_, xml) => {
    await verifyByXmlsec(path('cert.pem'), sign(xml, key));
    const content = await run('xmllint', ['--c14n', '-'], { input: xml.replace(/<!--.*?-->/g, '') });
    expect(signedContent(await signedByXmlsec(path('key.pem'), xml), [cert])).toEqual({ content });
  });

  it.each([
    ['a prefix', TEMPLATE.replace(/<(\/?)/g, '<$1ds:').replace('xmlns=', 'xmlns:ds=')],
    ['a comment in SignedInfo', TEMPLATE.replace('<SignedInfo>', '$&<!-- signed too -->')],
    ['markup in such a comment', TEMPLATE.replace('<SignedInfo>', '$&<!-- <a> & b -->')],
    ['namespaces declared again', TEMPLATE.replace('<SignedInfo', '$& xmlns:z="urn:other" xmlns:b="urn:b"')],
  ])('makes a signature with %s that the hub accepts', async (_, template) => {
    for (const xml of [E03, inherited])
      expect(signedContent(await signedByXmlsec(path('key.pem'), xml, template), [cert])).toEqual({
        content: expect.any(String),
      });
  });

  it('agrees both ways on 1,000 messages of any text', async () => {
    const messages = fc.sample(anyE03, { seed: 2027, numRuns: 1000 });
    const xml = writePackage(
      'E03',
      '2027-03-01',
      1,
      messages.map((fields) => writeContent({ type: 'E03', fields })),
    );
    await verifyByXmlsec(path('cert.pem'), sign(xml, key));
    const { content } = signedContent(await signedByXmlsec(path('key.pem'), xml), [cert]);
    expect(readPackage(content).messages).toEqual(messages);
  });

  it('refuses what was changed after the hub signed it', () =>
    expect(verifyByXmlsec(path('cert.pem'), sign(E03, key).replace('601234567', '601234568'))).rejects.toThrow('FAIL'));
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { XmlError } from '../../shared/platform/xml/read-xml.ts';
import { readContent, writeContent } from '../../shared/porting/pl/wire/content.ts';
import { FROM_OPERATORS } from '../../shared/porting/pl/wire/messages.ts';
import {
  readBroadcast,
  readExchange,
  readPackage,
  SchemaError,
  writePackage,
} from '../../shared/porting/pl/wire/packages.ts';
import { readResponse, writeResponse } from '../../shared/porting/pl/wire/responses.ts';
import { schemaOf } from '../../shared/porting/pl/wire/schema.ts';
import { sign, signedContent } from '../../shared/porting/pl/wire/signature.ts';
import { readCall, readReturn, writeCall, writeFault, writeReturn } from '../../shared/porting/pl/wire/soap.ts';
import { BOTH, damaged, damagedText, fuzz, outcomeOf } from '../fuzz/fuzz.ts';
import { ALLOWED, anyE03, anyText, E03, packageOf, PAIRS, REFUSED, selfSigned, X01, X02, X15 } from './wire-samples.ts';

const [ours, theirs] = [await selfSigned(), await selfSigned()];
const NAMING = { soapNamespace: 'http://tempuri.org/', soapActionPrefix: 'http://tempuri.org/IService/' };
const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const C14N = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const bare = (xml: string) =>
  xml
    .replace(/<\?.*\?>/, '')
    .replace(/>\s+</g, '><')
    .trim();

describe('packages', () => {
  it.each(Object.keys(PAIRS))('reads an %s, and writes it in the order of the specification', (type) => {
    const fields = Object.fromEntries(PAIRS[type]);
    expect(readPackage(packageOf(type))).toEqual({ type, date: '2027-03-01', number: 3, messages: [fields] });
    const body = writeContent({ type, fields: Object.fromEntries(PAIRS[type].toReversed()) });
    expect(bare(writePackage(type, '2027-03-01', 3, [body]))).toBe(bare(packageOf(type)));
    expect(readContent(body)).toEqual({ type, fields });
  });

  it.each(ALLOWED)('lets through %s', (_, old, text, fields) =>
    expect(readPackage(E03.replace(old, text))).toMatchObject({ date: '2027-03-01', number: 3, messages: [fields] }),
  );

  it.each(REFUSED)('refuses %s, and quotes no personal data', (_, old, text, cause) => {
    const read = () => readPackage(E03.replace(old, text));
    expect(read).toThrow(SchemaError);
    expect(read).toThrow(cause);
    expect(read).not.toThrow(/Żaneta|Syn|00210100004/);
  });

  it('lets any reason through, and an operation only where its table has it', () => {
    expect(readPackage(packageOf('E17').replace('>2<', '>05<')).messages[0].reason).toBe('5');
    const typesWith = (operation: string) =>
      FROM_OPERATORS.filter(
        (type) => schemaOf(type).safeParse({ ...Object.fromEntries(PAIRS[type]), operation }).success,
      );
    expect(typesWith('INSERT')).toEqual(FROM_OPERATORS);
    expect(typesWith('INTERVENTION')).toEqual(['E03', 'E06', 'E13', 'E23']);
    expect(typesWith('TRANSFORMATION')).toEqual(['E03', 'E13']);
  });

  it('holds 1,000 messages and no more', () => {
    expect(readPackage(packageOf('E14', 1000)).messages).toHaveLength(1000);
    expect(() => readPackage(packageOf('E14', 1001))).toThrow('<event-E14> may occur at most 1000 times');
  });

  it.each([
    ['DOCTYPE', E03.replace('<E03 ', '<!DOCTYPE E03 [<!ENTITY a "b">]>$&')],
    ['nests deeper', '<a>'.repeat(100_000)],
    ['more than 60000', `<a>${'<b/><!---->'.repeat(40_000)}</a>`],
    ['more than 24 attributes', `<a ${Array.from({ length: 5000 }, (_, n) => `xmlns:a${n}="b"`).join(' ')}/>`],
    ['more than 1000 characters', `<a xmlns:b="${'c'.repeat(1001)}"/>`],
    ['control character', E03.replace('Żaneta', '\ud800')],
    ['empty', ' \n'],
  ])('refuses a document for the cause "%s"', (cause, xml) => {
    expect(() => readPackage(xml)).toThrow(cause);
    expect(signedContent(xml, [ours.cert])).toEqual({ fault: expect.stringContaining(cause) });
  });

  it('reads and writes X01, X02 and X15', () => {
    const [x01, x02, x15] = [readExchange(X01), readExchange(X02), readBroadcast(X15)];
    expect(x01.fields).toMatchObject({
      'providing-operator': '00007',
      item: [{ 'operation-type': 'DEL' }, { 'number-to': '601230999' }],
    });
    expect(x02.fields).toMatchObject({ 'response-operator': '00042', reason: '201', description: 'Zły zakres' });
    expect(x15).toMatchObject({ date: '2027-04-01', number: 1, rows: [{ 'number-type': '10' }] });
    for (const exchange of [x01, x02]) {
      expect(readContent(writeContent(exchange))).toEqual(exchange);
      expect(schemaOf(exchange.type).parse(exchange.fields)).toEqual(exchange.fields);
    }
    const letter = { type: 'X15', fields: { X15: x15.rows } };
    expect(readContent(writeContent(letter))).toEqual(letter);
    expect(bare(writePackage('X15', '2027-04-01', 1, [writeContent(letter)]))).toBe(bare(X15));
    expect(() => readExchange(X01.replace('type="7"', 'type="9"'))).toThrow(
      'number-type, which must be 1 or 2 or 3 or 7',
    );
    expect(() => readExchange(E03)).toThrow('Use X01, X02');
  });

  it('refuses in JSON what XML could not carry', () => {
    const fields = Object.fromEntries(PAIRS.E03);
    for (const change of [{ name: 'a\0' }, { dirnum: 601234567 }, { dirnum: '601234567\n' }, { note: '' }])
      expect(schemaOf('E03').safeParse({ ...fields, ...change }).success).toBe(false);
  });

  it('carries any text through a package, a signature and an envelope', () =>
    fc.assert(
      fc.property(fc.array(anyE03, { minLength: 1, maxLength: 3 }), (messages) => {
        const bodies = messages.map((fields) => writeContent({ type: 'E03', fields: schemaOf('E03').parse(fields) }));
        const packageBody = sign(writePackage('E03', '2027-03-01', 1, bodies), ours.key);
        const call = { operation: 'PutPackage', recipientId: '00042', packageKind: '2', packageBody };
        const { headers, body } = writeCall(call, 'https://localhost/?a&b', NAMING);
        const read = readCall(body, headers['content-type']);
        expect(read).toMatchObject({ ...call, recipientId: '42' });
        expect(readPackage(signedContent(read.packageBody, [ours.cert]).content).messages).toEqual(messages);
      }),
      { seed: 2027, numRuns: 60 },
    ));
});

describe('signatures', () => {
  const signed = sign(E03, ours.key);
  const [signature] = /<Signature[^]*<\/Signature>/.exec(signed);
  const content = E03.slice(E03.indexOf('<E03'));

  /** By the library's own whole procedure, which can also make the forms that Poland does not allow. */
  function signedAs({ reference = {}, references = 1, placing = {}, xml = E03, ...options }) {
    const signer = new SignedXml({
      privateKey: ours.key,
      signatureAlgorithm: `${DSIG}rsa-sha1`,
      canonicalizationAlgorithm: `${C14N}#WithComments`,
      ...options,
    });
    const usual = {
      xpath: '/*',
      isEmptyUri: true,
      transforms: [`${DSIG}enveloped-signature`],
      digestAlgorithm: `${DSIG}sha1`,
    };
    for (let count = 0; count < references; count++) signer.addReference({ ...usual, ...reference });
    signer.computeSignature(xml, placing);
    return signer.getSignedXml();
  }

  it("gives what was signed, by any of the sender's certificates", () => {
    for (const xml of [signed, signedAs({}), signedAs({ placing: { prefix: 'ds' } })])
      expect(signedContent(xml, [theirs.cert, ours.cert])).toEqual({ content });
  });

  it('gives nothing that the signature does not cover', () => {
    const added = signed
      .replace('601234567', '601<!-- <dirnum>999999999</dirnum> -->234567')
      .replace('</Signature>', 'loose text$&');
    expect(signedContent(added, [ours.cert])).toEqual({ content });
  });

  it.each([
    ['unsigned', E03, 'It is not signed.'],
    ['signed by another operator', sign(E03, theirs.key), "not made with the key of the sender's"],
    ['with another number', signed.replace('601234567', '601234568'), 'changed after it was signed'],
    ['with another package number', signed.replace('package="3"', 'package="4"'), 'changed after it was signed'],
    ['with an instruction in a number', signed.replace('601234567', '601234<?x 567?>'), 'changed after it was signed'],
    ['with a message added', signed.replace(/<event-E03>[^]*<\/event-E03>/, '$&$&'), 'changed after it was signed'],
    ["with another package's signature", packageOf('E06').replace('</E06>', `${signature}$&`), 'changed after'],
    ['with a message after the signature', signed.replace('</E03>', '<event-E03/>$&'), "the root's last element"],
    ['wrapped in another', `<E03 date="2027-03-01" package="4">${bare(signed)}</E03>`, "the root's last element"],
    ['with an element named xmlns', signed.replace('<event-E03>', '<xmlns/>$&'), 'a name that is not allowed'],
    ['with two signatures', signed.replace(signature, signature + signature), 'more than one Signature'],
    [
      'with a message inside the signature',
      signed.replace('</Signature>', '<Object><event-E03/></Object>$&'),
      'but has <Object>',
    ],
    ['with its own certificate', signedAs({ privateKey: theirs.key, publicCert: theirs.cert }), 'but has <KeyInfo>'],
    ['with a comment added to SignedInfo', signed.replace('<DigestValue>', '$&<!--x-->'), 'not made with the key'],
    ['with two SignedInfos', signed.replace(/<SignedInfo>.*<\/SignedInfo>/, '$&$&'), 'but has <SignedInfo>'],
    ['with no value', signed.replace(/(<SignatureValue>)[^<]*/, '$1'), 'SignatureValue must be base64'],
    ['in no namespace', signed.replace(` xmlns="${DSIG}"`, ''), 'must be in the namespace'],
    ['by HMAC', signed.replace('rsa-sha1', 'hmac-sha1'), 'SignatureMethod must be'],
    [
      'by RSA-SHA256',
      signedAs({ signatureAlgorithm: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256' }),
      'SignatureMethod must be',
    ],
    [
      'with another digest',
      signedAs({ reference: { digestAlgorithm: 'http://www.w3.org/2001/04/xmlenc#sha256' } }),
      'DigestMethod must be',
    ],
    ['canonical without comments', signedAs({ canonicalizationAlgorithm: C14N }), 'CanonicalizationMethod must be'],
    [
      'with two transforms',
      signedAs({ reference: { transforms: [`${DSIG}enveloped-signature`, C14N] } }),
      'just Transform',
    ],
    ['with two references', signedAs({ references: 2 }), 'but has <Reference>'],
    ['signed in part', signedAs({ reference: { xpath: '//dirnum', isEmptyUri: false } }), 'must have URI=""'],
  ])('refuses a package %s', (_, xml, cause) =>
    expect(signedContent(xml, [ours.cert])).toEqual({ fault: expect.stringContaining(cause) }),
  );

  it('refuses any package from a sender with no certificate', () =>
    expect(signedContent(signed, [])).toHaveProperty('fault'));

  it('never gives other content for a damaged package', async () => {
    const words = [
      '<!--x-->',
      '<![CDATA[]]>',
      '<?a b?>',
      '<a/>',
      ' xmlns="u"',
      ' xmlns:a="u"',
      ' xml:lang="pl"',
      '<xmlns/>',
      '&#48;',
      ' ',
      '<',
      ':',
      signature,
    ];
    const outcomes = await fuzz(damagedText([signed], words), 700, (xml) => {
      const result = signedContent(xml, [ours.cert]);
      expect(result).toEqual('fault' in result ? { fault: expect.stringMatching(/^.{10,300}$/) } : { content });
      return 'fault' in result ? 'refused' : 'read';
    });
    expect(outcomes).toEqual(BOTH);
  });
});

describe('SOAP', () => {
  const WCF = `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope" xmlns:a="http://www.w3.org/2005/08/addressing">
    <s:Header>
      <a:Action s:mustUnderstand="1">urn:operator/INp/PutPackage</a:Action>
      <a:MessageID>urn:uuid:6b1c1f0e-52a7-4a0c-9d55-0d3c7d1e2f10</a:MessageID>
      <a:To s:mustUnderstand="1">https://localhost/</a:To>
    </s:Header>
    <s:Body><PutPackage xmlns="urn:operator">
      <recipientId>99999</recipientId><packageKind> 2 </packageKind><packageBody>&lt;E03/&gt;</packageBody>
    </PutPackage></s:Body></s:Envelope>`;
  const read = (xml: string) => readCall(Buffer.from(xml));

  it("answers in the caller's namespace, and relates the answer to its message", () => {
    const call = read(WCF);
    expect(call).toMatchObject({
      operation: 'PutPackage',
      recipientId: '99999',
      packageKind: '2',
      packageBody: '<E03/>',
    });
    const { status, headers, body } = writeReturn(call, '<response/>', NAMING);
    expect([status, headers['content-type']]).toEqual([200, 'application/soap+xml; charset=utf-8']);
    expect(body).toContain('>urn:operator/INp/PutPackageResponse</a:Action>');
    expect(body).toContain('<a:RelatesTo>urn:uuid:6b1c1f0e-52a7-4a0c-9d55-0d3c7d1e2f10</a:RelatesTo>');
    expect(body).toContain('<PutPackageResponse xmlns="urn:operator"><PutPackageResult>&lt;response/&gt;<');
  });

  it('reads a call in UTF-16, with CDATA, with no addressing, or with no package', () => {
    expect(readCall(Buffer.from(`\ufeff${WCF}`, 'utf16le'))).toEqual(read(WCF));
    expect(read(WCF.replace('&lt;E03/&gt;', '<![CDATA[<E03/>]]>'))).toEqual(read(WCF));
    expect(writeReturn(read(WCF.replace(/<s:Header>[^]*Header>/, '')), '', NAMING).body).not.toContain('Header');
    expect(read(WCF.replace(/<packageBody>.*/, '')).packageBody).toBe('');
  });

  it.each([
    ['SOAP 1.2', 'www.w3.org/2003/05/soap-envelope', 'schemas.xmlsoap.org/soap/envelope/'],
    ['no operation GetPackage', /PutPackage/g, 'GetPackage'],
    ['no operation constructor', /PutPackage/g, 'constructor'],
    ['escape the XML', '&lt;E03/&gt;', '<E03/>'],
    ['packageBody twice', /<packageBody>.*/, '$&$&'],
    ['one element', '</s:Body>', '$&<s:Body><PutPackage/></s:Body>'],
    ['Security is not understood', '<s:Header>', '$&<Security xmlns="urn:s" s:mustUnderstand="true"/>'],
  ])('refuses a call for the cause "%s"', (cause, old, text) =>
    expect(() => read(WCF.replace(old, text))).toThrow(cause),
  );

  it('gives a fault its status, and throws one that it reads', () => {
    expect([writeFault('Sender', '').status, writeFault('Receiver', '').status]).toEqual([400, 500]);
    const { body } = writeFault('Receiver', 'Down <now>', read(WCF));
    expect(() => readReturn(Buffer.from(body))).toThrow('It is a SOAP fault: Down <now>');
  });

  it('carries any description in a response, up to 256 characters', () => {
    fc.assert(
      fc.property(anyText(200), (text) => {
        const response = { status: 'REJECT', reason: 110, description: `a${text}z` };
        const about = { date: '2027-03-01', number: 0 };
        const { body } = writeReturn(read(WCF), writeResponse(about, response), NAMING);
        expect(readResponse(readReturn(Buffer.from(body)))).toEqual({ ...about, ...response });
      }),
      { seed: 2027 },
    );
    const long = writeResponse({ referenceId: '' }, { status: 'REJECT', reason: 101, description: '😀'.repeat(300) });
    expect(long).toContain('<response reference-id="">');
    expect(readResponse(long)).toEqual({ status: 'REJECT', reason: 101, description: '😀'.repeat(256) });
    expect(() => readResponse(long.replace('REJECT', 'OK'))).toThrow('must be ACCEPT or REJECT');
  });

  it('gives a result or a clear refusal for damaged input', async () => {
    const words = [
      '<',
      '>',
      '&',
      '"',
      '<a/>',
      '<!--',
      ']]>',
      '<!DOCTYPE a>',
      ' a:b="c"',
      ' __proto__="x"',
      '&#0;',
      '\n',
    ];
    const response = writeResponse({ referenceId: '1' }, { status: 'ACCEPT', reason: 0, description: 'OK' });
    const readers = [
      [[E03, packageOf('E17')], (bytes) => readPackage(String(bytes)), SchemaError],
      [[X01, X02], (bytes) => readExchange(String(bytes)), SchemaError],
      [[X15], (bytes) => readBroadcast(String(bytes)), SchemaError],
      [[WCF], (bytes) => readCall(bytes), XmlError],
      [[writeReturn(read(WCF), response, NAMING).body], (bytes) => readResponse(readReturn(bytes)), XmlError],
    ];
    for (const [samples, reader, own] of readers)
      expect(await fuzz(damaged(samples, words), 400, (bytes) => outcomeOf(() => reader(bytes), own))).toEqual(BOTH);
  });
});

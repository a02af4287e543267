import { generateKeyPairSync, webcrypto } from 'node:crypto';
import fc from 'fast-check';

// Written from the tables of Exx section 1 and Xnn sections 1 and 2, with our own values, and not by the writer under test.

const tags = (...pairs: string[][]) => pairs.map(([name, text]) => `\n    <${name}>${text}</${name}>`).join('');

const id = ['event-id', '000420000000000007'];
const date = ['event-date', '2027-03-01T09:15:00'];
const portingDate = ['porting-date', '2027-03-09T00:00:00'];
const activation = ['case-pending-activation-date', '2027-03-09T00:00:00'];
const subject = [
  ['case-id', '000420000000000001'],
  ['dirnum', '601234567'],
];
const [recipient, donor] = [
  ['recipient', '00042'],
  ['donor', '00007'],
];
const hosts = [
  ['services-operator', '00043'],
  ['network-operator', '00044'],
];
const [routing, insert] = [
  ['routing-number', 'C0042'],
  ['operation', 'INSERT'],
];
const head = [id, date, ...subject];

export const PAIRS = {
  E03: [
    ...[['verification-type', '1'], ...head, recipient, donor, ...hosts],
    ['case-document-1-id', '00042WN/2027/00001'],
    ['case-document-1-expiration-date', '2027-03-22T00:00:00'],
    ...[activation, ['porting-mode', 'DAY'], routing, ['process-type', '2'], ['attorney', 'true']],
    ...[['name', 'Żaneta Gęślicka'], ['identifier-type', 'PES'], ['identifier-value', '00210100004'], insert],
  ],
  E06: [...head, ['case-termination-date', '2027-03-09T00:00:00'], recipient, donor, insert],
  E12: [...head, activation, recipient, donor, insert],
  E13: [id, date, portingDate, ...subject, recipient, donor, ...hosts, routing, insert],
  E14: [...head, recipient, donor, insert],
  E16: [...head, recipient, donor, ['reason', '105'], insert],
  E17: [...head, recipient, donor, ['reason', '2'], insert],
  E18: [...head, recipient, donor, ['reason', '20'], insert],
  E23: [id, date, portingDate, ...subject, recipient, ...hosts, routing, insert],
  E40: [...head, recipient, donor, insert],
  E41: [...head, recipient, donor, ['status', '1'], insert],
};

const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

export const packageOf = (type: string, count = 1) =>
  `${DECLARATION}<${type} date="2027-03-01" package="3">` +
  `\n  <event-${type}>${tags(...PAIRS[type])}\n  </event-${type}>`.repeat(count) +
  `\n</${type}>`;

export const E03 = packageOf('E03');

export const X01 = `${DECLARATION}<X01 create-date="2027-03-01" effective-date="2027-04-01" providing-operator="00007"
  using-operator="00042" services-operator="00043" network-operator="00044" number-type="7" allocation-type="U"
  reference-id="000070000000000001">
  <item><number-from>601230000</number-from><number-to>601239999</number-to><operation-type>DEL</operation-type></item>
  <item><number-from>601230000</number-from><number-to>601230999</number-to><operation-type>INS</operation-type></item>
</X01>`;

export const X02 = `${DECLARATION}<X02 response-operator="00042" response-date="2027-03-02" reference-id="000070000000000001" >
  <status>REJECT</status><reason>201</reason><description>Zły zakres</description>
</X02>`;

export const X15 = `${DECLARATION}<broadcast date="2027-04-01" package="1"><X15>${tags(
  ['number-from', '690000000'],
  ['number-to', '690009999'],
  ['using-operator', '00042'],
  ...hosts,
  ['number-type', '10'],
  ['allocation-type', 'D'],
  ['operation-type', 'XHG'],
)}</X15></broadcast>`;

/** Changes to the E03 that its schema must let through, and what is then read. */
export const ALLOWED: [string, string | RegExp, string, object][] = [
  ['no name', /<name>.*<\/name>/, '', { 'identifier-type': 'PES' }],
  ['a date in UTC, which is an E16 100', '09:15:00', '09:15:00Z', { 'event-date': '2027-03-01T09:15:00Z' }],
  ['verification by the hub, which is an E16 115', 'type>1<', 'type>2<', { 'verification-type': '2' }],
  ['another spelling of a boolean', '>true<', '> 0\n<', { attorney: 'false' }],
  ['a comment inside a number', '601234567', '601<!-- -->234567', { dirnum: '601234567' }],
  ['CDATA and references', 'Żaneta', '<![CDATA[A & <B>]]>&#13;&amp;', { name: 'A & <B>\r& Gęślicka' }],
  ['line separators that are only text', 'Żaneta ', 'A\u2028\u0085', { name: 'A\u2028\u0085Gęślicka' }],
  [
    "the namespaces that .NET's serialiser adds",
    '<E03 ',
    '<E03 xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema" xsi:noNamespaceSchemaLocation="e.xsd" ',
    {},
  ],
  ['a byte order mark', /^/, '\ufeff', {}],
  ['CRLF', /\n/g, '\r\n', {}],
  ['a day with a zone, and a padded number', '01" package="3', '01+01:00" package="+003', {}],
];

/** Changes to the E03 that its schema must refuse, and the cause. */
export const REFUSED: [string, string | RegExp, string, string][] = [
  ['a short id', '000420000000000007', '00042000000000007', 'Line 5: <event-id> must be 18 digits.'],
  ['digits of another script', '601234567', '٦٠١٢٣٤٥٦٧', '<dirnum> must be 9 digits'],
  ['spaces around a number', '601234567', ' 601234567', '<dirnum> must be 9 digits'],
  ['an unknown mode', 'DAY', 'NOW', '<porting-mode> must be DAY or END or EOP'],
  ['a missing element', /<donor>.*/, '', '<services-operator> stands where <donor> belongs'],
  ['a missing last element', /<operation>.*/, '', '<event-E03> lacks <operation>'],
  ['an element twice', /<donor>.*/, '$&$&', '<donor> may occur at most once'],
  ['an unknown element', '</operation>', '$&<note/>', '<note> does not belong'],
  ['an element in a name', 'Żaneta', '<b>Żaneta</b>', '<name> must hold only text'],
  ['a long name', 'Żaneta', 'Żaneta'.repeat(50), '<name> must have at most 256 characters'],
  ['loose text', '<event-E03>', '$&Żaneta', '<event-E03> must hold only elements'],
  ['two types of message', '</E03>', '<event-E06/>$&', '<event-E06> does not belong'],
  ['no message', /<event-E03>[^]*<\/event-E03>/, '', '<E03> lacks <event-E03>'],
  ['no number', ' package="3"', '', '<E03> lacks the attribute package'],
  ['a number past 32 bits', '"3"', '"2147483648"', 'package, which must fit in 32 bits'],
  ['a day that is none', '"2027-03-01"', '"2027-02-29"', 'date, which must be a day'],
  ['an unknown attribute', '<dirnum', '$& kind="2"', '<dirnum> cannot have the attribute kind'],
  ['a namespace', '<E03 ', '$&xmlns="urn:x" ', '<E03> must be in no namespace'],
  ['an unknown root', /E03( |>$)/g, 'E29$1', '<E29> cannot be the root'],
  [
    'a Signature that is not last',
    '<event-E03>',
    '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/>$&',
    '<Signature> stands where',
  ],
  ['a bare ampersand', 'Żaneta', 'Żaneta &Syn;', 'not well formed at line 20'],
  ['a cut document', '</E03>', '', 'not well formed'],
];

const digits = (count: number) => fc.stringMatching(new RegExp(`^[0-9]{${count}}$`));

/** Any text that XML can hold, with much of what it must escape. */
export const anyText = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...'<>&"\'\r\n\t ]a;#-ż\u0085\u2028😀'), minLength: 1, maxLength });

export const anyE03 = fc
  .record({ 'event-id': digits(18), dirnum: digits(9), name: anyText(100), 'event-date': anyText(30) })
  .map((changes) => ({ ...Object.fromEntries(PAIRS.E03), ...changes }));

/** A key, and a certificate that it signed for itself. */
export async function selfSigned() {
  await import('reflect-metadata');
  const { X509CertificateGenerator } = await import('@peculiar/x509');
  const pair = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const algorithm = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' };
  const imported = (key, type, use) =>
    webcrypto.subtle.importKey(type, key.export({ type, format: 'der' }), algorithm, true, [use]);
  const keys = {
    privateKey: await imported(pair.privateKey, 'pkcs8', 'sign'),
    publicKey: await imported(pair.publicKey, 'spki', 'verify'),
  };
  const cert = await X509CertificateGenerator.createSelfSigned({ name: 'CN=test', keys, signingAlgorithm: algorithm });
  return { cert: cert.toString('pem'), key: pair.privateKey.export({ type: 'pkcs8', format: 'pem' }) as string };
}

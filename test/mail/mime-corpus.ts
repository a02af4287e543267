import fc from 'fast-check';

/** Wire text, with CRLF for each line break. */
export const mail = (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');
export const utf8 = (text: string) => Buffer.from(text).toString('latin1');

const multipart = (boundary: string, parts: string[], subtype = 'mixed') =>
  `Content-Type: multipart/${subtype}; boundary="${boundary}"\n\n${parts.map((part) => `--${boundary}\n${part}\n`).join('')}--${boundary}--\n`;
const enclosed = (message: string) => `Content-Type: message/rfc822\n\n${message}`;
const nested = (depth: number) => (depth ? multipart(`b${depth}.`, [nested(depth - 1)]) : '\ninnermost');
const OPEN = 'Content-Type: multipart/mixed; boundary=b\n';

const ADDRESS_FIELDS = [
  ...['a@b.test', 'Ann Lee <ann@b.test>, "Lee, Bo" <bo@b.test>', 'ann@b.test (Ann (the) Lee)', 'A. B. Lee <a@b>'],
  ...['"a \\"b\\" \\\\" <"c d"@e>', 'a..b.@docomo.ne.jp', '<.a@b>', 'a@[127.0.0.1]', '<@r1,@r2:a@b>', '<@r1 a@b>'],
  ...['undisclosed-recipients:;', 'team: a@b, C <c@d>;, e@f', 'team: a@b', 'team:', 'one: a@b; two: c@d;', ':;'],
  ...['', ' ', '<>', 'root', 'Ann Lee', 'a@', '@b', '<a>', '<a@>', 'Ann <a@b', 'Ann <a b@c>', '"Ann <a@b>', 'a@b (Ann'],
  ...['a@b,', 'a@b,,c@d', ', a@b', 'a@b; c@d', 'a@b c@d', 'a@b@c', 'a@b <c@d>', 'a@b.', 'a @ b . c', '"" <a@b>'],
  ...['=?UTF-8?B?5bGx55Sw?= <y@b.jp>', utf8('山田 <山田@例.jp>'), 'Jos\xe9 <j@b>', 'Ann\n\tLee\n <a@b>,\n c@d'],
];

const CONTENT_FIELDS = [
  ...[
    ...['text/plain', 'TEXT/HTML; CharSet="UTF-8"', 'text/plain; format=flowed', 'image/png (a) ; name = "a b" (c)'],
    ...['', 'text', 'text/', '/plain', 'text/plain charset=x', 'text / plain', 'text/plain;', 'text/plain;; a=b'],
    ...['a/b; c', 'a/b; c=', 'a/b; c=d e; f=g', 'a/b; c="d', 'a/b; c=d; c=e', 'a/b; name==?utf-8?b?YQ==?=; d=e'],
    ...[
      'a/b; n*0=a; n*1="b c"; z=y',
      "a/b; n*1*=%41; n*0*=utf-8''%e3",
      'a/b; n*0="a-b"; n*1*=%41',
      'a/b; n*0=a; n*2=c',
    ],
    ...["a/b; n*=utf-8'ja'%E3%81%82", utf8('a/b; name="あ.txt"'), 'a/b; name=a/b.txt', 'a/b;\n name="a\n b"'],
    ...[
      'message/delivery-status',
      'message/global',
      'multipart/mixed',
      'multipart/',
      'message/rfc822 x',
      'multipart/x y',
    ],
  ].map((type) => `Content-Type: ${type}`),
  ...['8BIT', 'base64 (c)', '', 'x y', '"7bit"', 'x-uuencode', '7bit;'].map(
    (name) => `Content-Transfer-Encoding: ${name}`,
  ),
  ...['inline', 'Attachment; filename="a.txt"; size=3', '', '; a=b', 'a b; c=d'].map(
    (how) => `Content-Disposition: ${how}`,
  ),
  ...['en', 'en-GB, ja (c)', '', 'en,', 'en ja'].map((tags) => `Content-Language: ${tags}`),
  ...['Content-ID: <a@b>', 'Content-Description: two\n  lines ', 'Content-MD5: Q2hlY2s=', 'Content-Location: a/b.png'],
];

const OTHER_FIELDS = [
  ...[
    'Subject: plain',
    'Subject:',
    'Subject:  two\n\t lines  ',
    'Subject: "a" \\ b',
    utf8('Subject: 件名'),
    'Subject : gap',
  ],
  ...[
    'subject:\n next line',
    'Subject: =?ISO-2022-JP?B?GyRCN29MPhsoQg==?=',
    'no colon here',
    ': no name',
    'X-A: b\n c',
  ],
  ...['Date: Tue, 3 Mar 2026 23:30:00 -0600', 'Date: never', 'Date: 3 Mar 26\n 01:02 JST ', 'MIME-Version: 1.0'],
  ...[
    'Message-ID: <1@b>',
    'Message-Id:\n <2@b> (c)',
    'In-Reply-To: <1@b>\n\t<2@b>',
    'From a@b Tue Mar  3 11:00:00 2026',
  ],
];

export const WRITTEN: Record<string, Buffer> = Object.fromEntries(
  Object.entries({
    'nested parts': `From: a@b\nSubject: outer\n${multipart('out', [
      multipart('in', ['\nplain', 'Content-Type: text/html\n\n<p>rich</p>\n'], 'alternative'),
      enclosed(`Subject: inner\nTo: c@d\n${multipart('deep', ['\none', enclosed('Subject: last\n\ntwo\n')])}`),
      'Content-Type: image/gif\nContent-Transfer-Encoding: base64\n\nR0lGODlh',
    ])}epilogue\n`,
    'a digest': multipart(
      'd',
      ['\nSubject: one\n\n1', 'Content-Type: text/plain\n\n2', 'X: y\n\nTo: a@b\n\n3'],
      'digest',
    ),
    'a message that is only a message': enclosed(enclosed('Subject: in\n\ntext\n')),
    'an enclosed nothing': multipart('b', ['Content-Type: message/rfc822', enclosed('')]),
    '8-bit text': `Subject: caf\xe9\nContent-Transfer-Encoding: 8bit\n\n${utf8('本文')}\xff\xfe\n`,
    'no blank line': 'Subject: a\nTo: b@c\n',
    'no last line break': 'Subject: a\n\nb',
    'a header cut short': 'To: b@c\nSubject: a',
    'no header': '\nbody\n',
    'only text': 'just some words\nand more\n',
    'a header that starts folded': ' a: b\nSubject: c\n\nd\n',
    'repeated fields': 'Subject: 1\nSubject: 2\nTo: a@b\nTo: c@d\nContent-Type: a/b\nContent-Type: c/d\n\n',
    'an empty Sender and Reply-To': 'From: a@b\nSender:\nReply-To: \n\n',
    'a boundary that never comes': `${OPEN}\ntext\n`,
    'a boundary that never closes': `${OPEN}\n--b\n\none\n--b\n\ntwo\n`,
    'only a closing boundary': `${OPEN}\n--b--\n`,
    'a boundary at the very end': `${OPEN}\n--b\n\none\n--b`,
    'a closing boundary without a line break': `${OPEN}\n--b\n\none\n--b--`,
    'a boundary straight after the header': `${OPEN}--b\nX: y\n\none\n--b--\n`,
    'parts without a blank line': `${OPEN}\n--b\n--b\nX: y\n--b\n\n--b\nX: y\n\n--b\ntext\n--b--\n`,
    'text after a boundary': `${OPEN}\n--b \t\n\none\n--bcd\n\ntwo\n--b--x\n--b\n\nthree\n`,
    'an inner multipart that never closes': multipart('out', [`${OPEN}\n--b\n\none`, '\ntwo']),
    'one boundary twice': multipart('b', [multipart('b', ['\none']), '\ntwo']),
    'boundaries that begin alike': multipart('bb', [multipart('b', ['\none']), multipart('bbb', ['\ntwo'])]),
    'an empty boundary': multipart('', ['\none', '\ntwo']),
    'a long boundary': multipart('b'.repeat(100), ['\none', '\ntwo']),
    'parts too deep': nested(105),
    ...Object.fromEntries(ADDRESS_FIELDS.map((field) => [`From: ${field}`, `From: ${field}\n\n`])),
    ...Object.fromEntries([...CONTENT_FIELDS, ...OTHER_FIELDS].map((field) => [field, `${field}\n\nX: y\n\nz\n`])),
  }).map(([name, text]) => [name, mail(text)]),
);

const one = (...choices: string[]) => fc.constantFrom(...choices);
const linesOf = (line: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(line, { maxLength }).map((lines) => lines.map((text) => `${text}\n`).join(''));

// Of a comment that never closes, Dovecot keeps what comes before its last backslash, and we keep nothing.
const listable = ADDRESS_FIELDS.filter((field) => field !== 'a@b (Ann');
const addressField = fc
  .tuple(one('From', 'To', 'CC', 'Bcc', 'Sender', 'Reply-To'), fc.array(one(...listable), { maxLength: 3 }))
  .map(([name, addresses]) => `${name}: ${addresses.join(', ')}`);
const header = linesOf(fc.oneof(addressField, one(...CONTENT_FIELDS), one(...OTHER_FIELDS)), 4);
const text = linesOf(one('words', '', '-- ', '--a', '.', 'X: y', utf8('日本語'), 'caf\xe9', 'a=\n=41'), 3);
const gap = one('\n', '\n', '\n', '\n', '');

function entity(depth: number): fc.Arbitrary<string> {
  const leaf = fc.tuple(header, gap, text, one('', 'end')).map((pieces) => pieces.join(''));
  if (depth === 0) return leaf;
  const inner = entity(depth - 1);
  const boundary = one('a', 'ab', 'b', '=_c d', `n${depth}`, `n${depth}`);
  const several = fc
    .tuple(
      header,
      one('mixed', 'Digest'),
      boundary,
      gap,
      text,
      fc.array(fc.tuple(inner, gap), { maxLength: 3 }),
      one('--\n', '--\n', '--', '\n', ''),
      text,
    )
    .map(([fields, subtype, mark, blank, preamble, parts, close, epilogue]) =>
      [
        `Content-Type: multipart/${subtype}; boundary="${mark}"\n${fields}${blank}${preamble}`,
        ...parts.map((part) => `--${mark}\n${part.join('')}`),
        close && `--${mark}${close}${epilogue}`,
      ].join(''),
    );
  const message = fc.tuple(header, gap, inner).map((pieces) => `Content-Type: message/rfc822\n${pieces.join('')}`);
  return fc.oneof(leaf, several, several, message);
}

/** Nested mail from the same good and bad fields, whose blank lines and boundaries are often missing or confusing. */
export const generatedMail = entity(3).map((message) => mail(`X-First: 1\n${message}`));

/** 晴れ, and docomo's sun. */
export const SHIFT_JIS_SUNNY = '\x90\xb0\x82\xea\xf8\x9f';
const sunnyWord = '=?Shift_JIS?B?kLCC6vif?=';

/** A handset's HTML mail, with a picture in its text and a photo attached. */
export const decorated = mail(
  `From: ${sunnyWord} <taro@docomo.test>\nTo: a@b.test (${sunnyWord}), Bo <c@d.test>\nSubject: Re: ${sunnyWord}\n` +
    multipart('out', [
      multipart(
        'in',
        [
          `Content-Type: text/plain; charset=Shift_JIS\nContent-Transfer-Encoding: 8bit\n\n${SHIFT_JIS_SUNNY}`,
          'Content-Type: text/html; charset=Shift_JIS\nContent-Transfer-Encoding: quoted-printable\n\n' +
            '=90=B0=82=EA=F8=9F<img src=3D"cid:01%40docomo.test">',
        ],
        'alternative',
      ),
      `Content-Type: image/jpeg; name="=?Shift_JIS?B?kLCC6vifLmpwZw==?="\nContent-ID: <02@docomo.test>\n\nphoto`,
      'Content-Type: image/gif\nContent-Disposition: attachment; filename=sun.gif\nContent-ID: <01@docomo.test>\n' +
        'Content-Transfer-Encoding: base64\n\nR0lGODlh',
    ]),
);

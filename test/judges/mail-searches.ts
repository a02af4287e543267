import { literal } from '../../bench/peers/imap-client.ts';
import { mail, utf8 } from '../mail/mime-corpus.ts';

const message = (flags: string, day: string, text: string) => ({
  options: `(${flags}) "${day}-2026 12:00:00 +0000" `,
  bytes: mail(text),
});
const MIXED = 'Content-Type: multipart/mixed; boundary=b\n\n';

export const SEARCHED = [
  message('\\Deleted', '01-Mar', 'Subject: expunged before the search\n\nport\n'),
  message(
    '\\Seen \\Answered',
    '02-Mar',
    'Date: Sun, 1 Mar 2026 23:30:00 -0600\nFrom: Ann Lee <ann@one.test>\nTo: bo@two.test\nSubject: Port\n request\n\nPlease PORT it.\n',
  ),
  message(
    '\\Flagged Protected',
    '03-Mar',
    `Date: 2 Mar 2026 00:30 +0900\nFrom: =?ISO-2022-JP?B?GyRCOzNFRBsoQg==?= <y@jp.test>\nCc: team: ann@one.test;\nSubject: =?ISO-2022-JP?B?GyRCN29MPhsoQg==?=\nContent-Type: text/plain; charset=ISO-2022-JP\n\n\x1b$BK\\J8\x1b(B\n`,
  ),
  message(
    '\\Draft',
    '03-Mar',
    'Date: 3 Mar 2026 12:00:00 +0000\nBcc: Hidden <h@three.test>\nX-Case:\nSubject: =?iso-8859-1?Q?Caf=E9?=\nContent-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable\n\nse=F1or, a bro=\nken word\n',
  ),
  message(
    '\\Seen $Forwarded',
    '04-Mar',
    `Date: 4 Mar 2026 12:00:00 +0000\nX-Case: one\nX-Case: two\n${MIXED}--b\nContent-Transfer-Encoding: base64\n\n${btoa(utf8('hidden 本文'))}\n--b\nContent-Type: image/gif; name=chart.gif\n\npixels\n--b\nContent-Type: message/rfc822\n\nSubject: enclosed\n\nforwarded words\n--b--\n`,
  ),
  message(
    '',
    '05-Mar',
    `Date: 5 Mar 2026 12:00:00 +0000\nTo: bo@two.test (Bo Comment)\nSubject: ${utf8('件名 raw')}\n\n${'long '.repeat(150)}\n`,
  ),
];

const text = (words: string) => literal(Buffer.from(words));

export const DOCOMO_SEARCHES = [
  ...['ALL', '2:3,5', '4:*', '*', 'UID 3:4', 'UID 9:*', 'KEYWORD Protected', 'UNKEYWORD $Forwarded'],
  ...['ANSWERED', 'DELETED', 'DRAFT', 'FLAGGED', 'SEEN'].flatMap((flag) => [flag, `UN${flag}`]),
  ...['BEFORE', 'ON', 'SINCE'].map((key) => `${key} 3-Mar-2026`),
  ...[
    'NOT SEEN',
    'OR DRAFT ANSWERED',
    'unseen since "03-mar-2026" not (flagged deleted)',
    'OR (1 SEEN) NOT OR 1:3 SEEN',
  ],
];

export const REFUSED_BY_DOCOMO = [
  ...[
    'FROM ann',
    'FROM "ann lee"',
    'FROM ann@one.test',
    'TO two.test',
    'TO comment',
    'CC ann@',
    'CC team',
    'BCC hidden',
  ],
  ...[
    'SUBJECT "port request"',
    'SUBJECT enclosed',
    'SUBJECT ""',
    'HEADER X-Case ""',
    'HEADER x-case TWO',
    'HEADER X-None ""',
  ],
  ...['SENTBEFORE', 'SENTON', 'SENTSINCE'].map((key) => `${key} 2-Mar-2026`),
  ...['LARGER', 'SMALLER'].map((key) => `${key} ${SEARCHED[2].bytes.length}`),
  ...[`FROM ${text('山田')}`, `SUBJECT ${text('件名')}`, `SUBJECT ${text('CAFÉ')}`].map(
    (keys) => `CHARSET UTF-8 ${keys}`,
  ),
  `CHARSET ISO-2022-JP SUBJECT ${text('\x1b$B7oL>\x1b(B')}`,
];

export const TEXT_SEARCHES = [
  ...[
    'port',
    '"broken word"',
    'hidden',
    'pixels',
    'forwarded',
    'chart.gif',
    'enclosed',
    'two.test',
    '"x-case: two"',
    'nowhere',
  ].flatMap((words) => [`BODY ${words}`, `TEXT ${words}`]),
  ...[`BODY ${text('本文')}`, `BODY ${text('SEÑOR')}`, `TEXT ${text('件名')}`].map((keys) => `CHARSET UTF-8 ${keys}`),
];

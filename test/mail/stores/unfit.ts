import { letter, mbox, SEPARATOR, utf8 } from './support.ts';

const typed = (type: string, encoding = '8bit') =>
  `MIME-Version: 1.0\nContent-Type: ${type}\nContent-Transfer-Encoding: ${encoding}\n`;
const multipart = (...parts: string[]) => `${parts.map((part) => `--b\n${part}\n`).join('')}--b--\n`;

/** Messages that RFC 4155's default format cannot take as they are. */
export const UNFIT = [
  letter('separator', `quoted:\n\n${SEPARATOR}Subject: inner\n\ntrailing space \n`),
  letter('EUC-JP', '\xc4\xcc\xb4\xd8\n', typed('text/plain; charset=euc-jp')),
  letter('unlabelled', utf8('señal\n')),
  letter('long line', `${'x'.repeat(73)}--b${'y '.repeat(900)}\n`),
  letter('bytes', '\0\x01\xff\rno line end', typed('application/octet-stream', 'binary')),
  letter('still quoted', `caf=E9\n\n${SEPARATOR}\xe9\n`, typed('text/plain; charset=iso-8859-1', 'quoted-printable')),
  letter(
    'nested',
    multipart(
      'Content-Type: text/plain\n\nplain, and left alone',
      `${typed('text/html; charset=utf-8')}Content-Disposition: attachment; filename="${utf8('año nuevo y próspero 2026')}.html"\n\n${utf8('<p>ñ</p>')}`,
      `${typed('message/rfc822')}\n${letter(utf8('reenviado ñ'), utf8('mañana\n'), typed('text/plain; charset=utf-8'))}`,
      `${typed('application/mbox', '7bit')}\n${mbox(letter('attached'))}`,
    ),
    typed('multipart/mixed; boundary=b'),
  ),
  utf8(
    `From: "Núñez, José" <jose@españa.test>\nTo: root, Bo <bo@two.test>\nSubject: Portación de ${'número '.repeat(12)}y más\n\nNo date.\n`,
  ),
];

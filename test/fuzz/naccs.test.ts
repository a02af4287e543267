import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CodecError } from '../../shared/mail/naccs/codec/errors.ts';
import { readInterchange, readXmlRequest } from '../../shared/mail/naccs/codec/documents.ts';
import { readFields } from '../../shared/mail/naccs/codec/fields.ts';
import {
  checkRequestForm,
  missingHeader,
  readRequestMail,
  readResultMail,
} from '../../shared/mail/naccs/codec/mail.ts';
import { checkRequestHeader, cutToLength, linesOf } from '../../shared/mail/naccs/codec/message.ts';
import { edifact, LAYOUT, NIHON, plain, request, withFile } from '../mail/naccs/customs.ts';
import { BOTH, fuzz, outcomeOf } from './fuzz.ts';

const text = request({ id: 'AAAAA001', password: 'P' }, { lines: ['A1    ', `${NIHON}    `, '  1.5'] });
const xml = `<?xml version="1.0" encoding="EUC-JP"?>\r\n<a b="c">${NIHON}</a>\r\n`;
const MAILS = [
  plain('a@b', text),
  withFile('a@b', text, 'YQ=='),
  edifact('a@b'),
  plain('a@b', xml, 'Content-Type:Text/xml'),
];

const cut = fc.tuple(
  fc.nat(),
  fc.nat(3),
  fc.string({ unit: fc.constantFrom(...'\r\n -:;"=?\'+<>&\0\xa1\xff09aZ'), maxLength: 3 }),
);

it('a damaged request is read, or refused with a cause', async () => {
  const outcomes = await fuzz(fc.tuple(fc.nat(3), fc.array(cut, { maxLength: 3 })), 3000, ([kind, cuts]) => {
    const damaged = cuts.reduce(
      (mail, [at, gone, added]) => mail.slice(0, at % mail.length) + added + mail.slice((at % mail.length) + gone),
      MAILS[kind],
    );
    const mail = Buffer.from(damaged, 'latin1');
    missingHeader(mail, kind === 2);
    readResultMail(mail);
    return outcomeOf(() => {
      const cargo = readRequestMail(mail, kind === 2);
      if (cargo.form === 'edifact') return readInterchange(cargo.text);
      checkRequestForm(mail);
      if (cargo.form === 'xml') return readXmlRequest(cargo.text);
      checkRequestHeader(cutToLength(cargo.text));
      return readFields(LAYOUT, linesOf(cutToLength(cargo.text)), true);
    }, CodecError);
  });
  expect(outcomes).toEqual(BOTH);
});

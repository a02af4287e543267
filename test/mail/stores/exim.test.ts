import { expect, it } from 'vitest';
import { readHeaderFile, treeOf, writeHeaderFile } from '../../../shared/mail/stores/exim/header-file.ts';
import { spooledMail } from '../../../shared/mail/stores/exim/read.ts';
import { EVERY_OPTION } from './exim-header.ts';
import { latin1, reportOf } from './support.ts';

const header = readHeaderFile(latin1(EVERY_OPTION));

it('reads and writes an -H file to the same bytes, with all 30 options and unknown ones', () => {
  expect(writeHeaderFile(header).toString('latin1')).toBe(EVERY_OPTION);
  expect(new Set(header.options.map(({ name }) => name)).size).toBe(31);
  expect(header.options.flatMap(({ text }) => text ?? [])).toEqual(['old', 'two\n-lines\n', '', 'XX\n1']);
});

it('leaves the recipients that are in neither the tree nor the journal, read from the right', () => {
  const mail = spooledMail('f', header, latin1(`${header.id}-D\n\0\n`), latin1('plain@two.test\n'), reportOf());
  expect(mail.queued.recipients).toEqual([
    { address: 'rdo@foundation' },
    { address: '"x y"@two.test', errorsTo: 'list owner@two.test' },
    { address: 'dsn@two.test' },
  ]);
  expect(mail.bytes.toString()).toBe(
    `Received: by one\r\n\tid 1; date\r\nFrom: ñ@b\r\nSubject: ${'x'.repeat(1000)}\r\n\r\n\0\r\n`,
  );
});

it("sorts addresses into the specification's own tree", () =>
  expect(
    treeOf(['editor@thesaurus.ref.example', 'darcy@austen.fict.example', 'alice@wonderland.fict.example']),
  ).toEqual(header.done));

it('takes the longer ids of Exim 4.97', () =>
  expect(readHeaderFile(latin1(EVERY_OPTION.replace('000001-00', '00000000001-0000'))).id).toBe(
    '1aaaaa-00000000001-0000',
  ));

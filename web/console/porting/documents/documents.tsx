import { useState, type ReactNode } from 'react';
import { Card, Dialog, DownloadButton, Table, Tabs, useFormat, useTexts } from '../../kit.ts';
import type { Attachment } from '../api.ts';
import { useCountry } from '../country.tsx';
import { texts as shared } from '../texts.ts';
import { texts } from './texts.ts';
import { Viewer } from './viewer.tsx';

interface Props {
  readonly attachments: readonly Attachment[];
}

/** A document is called by its type, which its file's name gives. */
function useTitles(attachments: readonly Attachment[]): (attachment: Attachment) => string {
  const { profile, label } = useCountry();
  const naming = profile.wire.documents.naming
    .replace('.{extension}', '(?:\\.\\w+)?')
    .replace(/\{(\w+)\}/g, (_whole, part) => (part === 'type' ? '(\\w+?)' : '.+'));
  const titles = attachments.map(({ name }) => label('documents', new RegExp(`^${naming}$`).exec(name)?.[1] ?? name));
  return ({ url }) => {
    const index = attachments.findIndex((one) => one.url === url);
    const earlier = titles.slice(0, index).filter((title) => title === titles[index]).length;
    return earlier > 0 ? `${titles[index]} (${earlier + 1})` : titles[index]!;
  };
}

export function DocumentList({ attachments }: Props): ReactNode {
  const [t, words, format, titleOf] = [useTexts(texts), useTexts(shared), useFormat(), useTitles(attachments)];
  const [shown, setShown] = useState<Attachment>();
  return (
    <Card title={words.documents}>
      <Table
        label={words.documents}
        rows={attachments}
        columns={[
          { header: t.document, cell: titleOf },
          { header: t.size, kind: 'number', cell: ({ bytes }) => format.bytes(bytes) },
          {
            header: words.actions,
            kind: 'actions',
            cell: (attachment) => (
              <>
                <button type="button" onClick={() => setShown(attachment)}>
                  {t.view}
                </button>
                <DownloadButton path={attachment.url} name={attachment.name} />
              </>
            ),
          },
        ]}
      />
      {shown && (
        <Dialog wide title={titleOf(shown)} onClose={() => setShown(undefined)}>
          <Viewer attachment={shown} name={titleOf(shown)} />
        </Dialog>
      )}
    </Card>
  );
}

/** The documents open beside a form, one at a time. */
export function DocumentDesk({ attachments }: Props): ReactNode {
  const [words, titleOf] = [useTexts(shared), useTitles(attachments)];
  const [url, setUrl] = useState<string>();
  const shown = attachments.find((one) => one.url === url) ?? attachments[0]!;
  const options = [...new Map(attachments.map((one) => [one.url, titleOf(one)]))];
  return (
    <Card title={words.documents}>
      <Tabs label={words.documents} value={shown.url} onChange={setUrl} options={options} />
      <Viewer key={shown.url} attachment={shown} name={titleOf(shown)} />
    </Card>
  );
}

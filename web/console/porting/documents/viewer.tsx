import { useQuery } from '@tanstack/react-query';
import { lazy, Suspense, useEffect, useState, type ReactNode } from 'react';
import { common, Loaded, Loading, Notice, saveBlob, useApi, useTexts } from '../../kit.ts';
import type { Attachment } from '../api.ts';
import { contentTypeOf } from './content-type.ts';
import { texts } from './texts.ts';

const PdfView = lazy(() => import('./pdf-view.tsx'));

function Picture({ content, type, name }: { content: ArrayBuffer; type: string; name: string }): ReactNode {
  const t = useTexts(texts);
  const [url, setUrl] = useState<string>();
  const [failed, setFailed] = useState(false);
  useEffect(() => {
    const made = URL.createObjectURL(new Blob([content], { type }));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [content, type]);
  if (failed) return <Notice tone="warning">{t.unshown}</Notice>;
  return url && <img src={url} alt={name} onError={() => setFailed(true)} />;
}

/** A document is only ever drawn, on a canvas or as a picture. Nothing opens it as a page, so it can run no script. */
export function Viewer({ attachment, name }: { attachment: Attachment; name: string }): ReactNode {
  const [t, { download }, api] = [useTexts(texts), useTexts(common), useApi()];
  const [enlarged, setEnlarged] = useState(false);
  const loaded = useQuery({
    queryKey: [api.scope, attachment.url],
    queryFn: async () => (await api.blob(attachment.url)).arrayBuffer(),
    staleTime: Infinity,
    gcTime: 60_000,
    meta: { constant: true },
  });

  function drawn(content: ArrayBuffer): ReactNode {
    const type = contentTypeOf(content);
    if (type === 'application/pdf') return <PdfView content={content} name={name} />;
    return type ? <Picture content={content} type={type} name={name} /> : <Notice tone="warning">{t.unshown}</Notice>;
  }

  return (
    <Loaded from={loaded}>
      {(content) => (
        <>
          <div className="row">
            <span className="mono muted file-name">{attachment.name}</span>
            <button type="button" className="small" aria-pressed={enlarged} onClick={() => setEnlarged(!enlarged)}>
              {t.enlarge}
            </button>
            <button type="button" className="small" onClick={() => saveBlob(new Blob([content]), attachment.name)}>
              {download}
            </button>
          </div>
          <div className={enlarged ? 'viewer enlarged' : 'viewer'} role="group" aria-label={name} tabIndex={0}>
            <Suspense fallback={<Loading />}>{drawn(content)}</Suspense>
          </div>
        </>
      )}
    </Loaded>
  );
}

import type { PDFDocumentProxy } from 'pdfjs-dist';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Loading, Notice, useTexts } from '../../kit.ts';
import { openPdf } from './pdf.ts';
import { texts } from './texts.ts';

/** Of the canvas's longer side, whatever size the page claims. */
const MOST_PIXELS = 3000;

interface Props {
  readonly content: ArrayBuffer;
  readonly name: string;
}

function PdfPage({ pdf, number, name }: { pdf: PDFDocumentProxy; number: number; name: string }): ReactNode {
  const [t, canvas] = [useTexts(texts), useRef<HTMLCanvasElement>(null)];
  const [drawn, setDrawn] = useState<{ text: string } | 'failed'>();
  useEffect(() => {
    let wanted = true;
    async function draw(): Promise<{ text: string } | undefined> {
      const page = await pdf.getPage(number);
      if (!wanted) return undefined;
      const { width, height } = page.getViewport({ scale: 1 });
      // Twice as fine as the screen, so that it is sharp when enlarged too. Any finer, and shrinking it makes it ragged.
      const fine = (2 * devicePixelRatio * Math.max(canvas.current!.clientWidth, 300)) / width;
      const viewport = page.getViewport({ scale: Math.min(fine, MOST_PIXELS / Math.max(width, height)) });
      Object.assign(canvas.current!, { width: viewport.width, height: viewport.height });
      await page.render({ canvas: canvas.current, viewport }).promise;
      return { text: (await page.getTextContent()).items.map((item) => ('str' in item ? item.str : '')).join(' ') };
    }
    draw().then(
      (result) => wanted && setDrawn(result),
      () => wanted && setDrawn('failed'),
    );
    return () => void (wanted = false);
  }, [pdf, number, canvas]);

  if (drawn === 'failed') return <Notice tone="warning">{t.unshown}</Notice>;
  return (
    <>
      <canvas ref={canvas} role="img" aria-label={`${name}, ${t.page(number, pdf.numPages)}`} />
      <p className="visually-hidden">{drawn?.text}</p>
    </>
  );
}

/** One page at a time, so that a document of thousands costs no more than one. */
export default function PdfView({ content, name }: Props): ReactNode {
  const t = useTexts(texts);
  const [pdf, setPdf] = useState<PDFDocumentProxy | 'failed'>();
  const [number, setNumber] = useState(1);
  useEffect(() => {
    const task = openPdf(content);
    task.promise.then(setPdf, () => task.destroyed || setPdf('failed'));
    return () => void task.destroy();
  }, [content]);

  if (!pdf) return <Loading />;
  if (pdf === 'failed') return <Notice tone="warning">{t.unshown}</Notice>;
  return (
    <>
      {pdf.numPages > 1 && (
        <div className="row pager">
          <button type="button" className="small" onClick={() => setNumber(Math.max(1, number - 1))}>
            {t.previous}
          </button>
          <span role="status">{t.page(number, pdf.numPages)}</span>
          <button type="button" className="small" onClick={() => setNumber(Math.min(pdf.numPages, number + 1))}>
            {t.next}
          </button>
        </div>
      )}
      <PdfPage key={number} pdf={pdf} number={number} name={name} />
    </>
  );
}

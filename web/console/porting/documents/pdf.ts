import { getDocument, GlobalWorkerOptions, type PDFDocumentLoadingTask } from 'pdfjs-dist/legacy/build/pdf.mjs';
import workerUrl from 'pdfjs-dist/legacy/build/pdf.worker.min.mjs?url';

GlobalWorkerOptions.workerSrc = workerUrl;

const MAX_IMAGE_PIXELS = 64_000_000;

/** Only the library's drawing part is bundled. Its script engine, forms and links are not, so a PDF is a picture. */
export const openPdf = (content: ArrayBuffer): PDFDocumentLoadingTask =>
  getDocument({
    // The worker takes over the memory that it is given.
    data: content.slice(0),
    isEvalSupported: false,
    enableXfa: false,
    useWasm: false,
    maxImageSize: MAX_IMAGE_PIXELS,
    verbosity: 0,
  });

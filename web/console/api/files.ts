import { ApiError } from './api-error.ts';

const KEEP_MS = 60_000;

export function saveBlob(content: Blob, name: string): void {
  // With its own type, a user's HTML or SVG would be a page of the console's origin to whoever opened the link.
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEEP_MS);
}

/** The link carries its own authority. `fetch` could not tell an upload's progress. */
export const putFile = (link: string, file: Blob, onProgress?: (progress: number) => void): Promise<void> =>
  new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('PUT', link);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(total ? loaded / total : 1);
    request.onerror = () => reject(new ApiError(0));
    request.onload = () => (request.status < 300 ? resolve() : reject(new ApiError(request.status, request.response)));
    request.send(file);
  });

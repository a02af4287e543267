import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useRef, type ReactNode, type RefObject } from 'react';
import { ErrorNotice, saveBlob, useApi, useFormat, useTexts, type Api } from '../../kit.ts';
import type { ChatFile } from './shapes.ts';
import { texts } from './texts.ts';

const PIECE_BYTES = 4 * 1024 * 1024;
// None of these can hold a script that would run.
const PICTURE = /^image\/(png|jpeg|gif|webp)$/;
const RECORDING = /^(audio\/(webm|mp4|aac|mpeg|ogg|wav)|video\/(webm|mp4))$/;

async function fetchFile(api: Api, { id, size }: ChatFile): Promise<Blob[]> {
  const pieces: Blob[] = [];
  for (let piece = 0; piece * PIECE_BYTES < size; piece++)
    pieces.push(await api.blob(`/mail/chat/files/${id}`, { query: { piece } }));
  return pieces;
}

/** A file as the API takes it. */
export const uploadOf = (file: File): Promise<{ name: string; type?: string; data: string }> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onerror = () => reject(reader.error!);
    reader.onload = () =>
      resolve({
        name: file.name,
        type: file.type || undefined,
        data: (reader.result as string).split(';base64,')[1] ?? '',
      });
    reader.readAsDataURL(file);
  });

/** Makes the content an element's source, for as long as both are there. */
function useSource<T extends { src: string }>(content: Blob | undefined): RefObject<T | null> {
  const element = useRef<T>(null);
  useEffect(() => {
    if (!content) return undefined;
    const url = (element.current!.src = URL.createObjectURL(content));
    return () => URL.revokeObjectURL(url);
  }, [content]);
  return element;
}

export const isShowable = ({ type, size }: ChatFile): boolean => PICTURE.test(type) && size <= PIECE_BYTES;

/** Shows nothing of a file that is no picture, or is too large to fetch unasked. */
export function Picture({
  file,
  className,
  alt = '',
}: {
  file: ChatFile | undefined;
  className: string;
  alt?: string;
}): ReactNode {
  const api = useApi();
  const { data } = useQuery({
    queryKey: [api.scope, 'chat file', file?.id],
    queryFn: async () => new Blob(await fetchFile(api, file!), { type: file!.type }),
    enabled: file !== undefined && isShowable(file),
    staleTime: Infinity,
    meta: { constant: true },
  });
  const image = useSource<HTMLImageElement>(data);
  return data && <img ref={image} className={className} alt={alt} />;
}

/** A recording may be large, so it is fetched only when it is asked for. */
function Player({ file }: { file: ChatFile }): ReactNode {
  const [api, t] = [useApi(), useTexts(texts)];
  const load = useMutation({ mutationFn: async () => new Blob(await fetchFile(api, file), { type: file.type }) });
  const player = useSource<HTMLVideoElement>(load.data);
  const Element = file.type.startsWith('video/') ? 'video' : 'audio';
  if (load.data) return <Element ref={player} className="chat-picture" aria-label={file.name} controls autoPlay />;
  return (
    <div>
      <button type="button" aria-busy={load.isPending} onClick={() => load.isPending || load.mutate()}>
        {t.play}
      </button>
      <ErrorNotice error={load.error} />
    </div>
  );
}

export function Attachment({ file }: { file: ChatFile }): ReactNode {
  const [api, format] = [useApi(), useFormat()];
  const save = useMutation({ mutationFn: async () => saveBlob(new Blob(await fetchFile(api, file)), file.name) });
  return (
    <div>
      <Picture file={file} className="chat-picture" alt={file.name} />
      {RECORDING.test(file.type) && <Player key={file.id} file={file} />}
      <button type="button" className="link" aria-busy={save.isPending} onClick={() => save.isPending || save.mutate()}>
        <bdi>{file.name}</bdi>
      </button>{' '}
      <span className="muted">{format.bytes(file.size)}</span>
      <ErrorNotice error={save.error} />
    </div>
  );
}

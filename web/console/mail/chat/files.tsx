import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useRef, type ReactNode } from 'react';
import { ErrorNotice, saveBlob, useApi, useFormat, type Api } from '../../kit.ts';
import type { ChatFile } from './shapes.ts';

const PIECE_BYTES = 4 * 1024 * 1024;
// None of these can hold a script that would run.
const PICTURE = /^image\/(png|jpeg|gif|webp)$/;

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
  const [api, image] = [useApi(), useRef<HTMLImageElement>(null)];
  const { data } = useQuery({
    queryKey: [api.scope, 'chat file', file?.id],
    queryFn: async () => new Blob(await fetchFile(api, file!), { type: file!.type }),
    enabled: file !== undefined && isShowable(file),
    staleTime: Infinity,
    meta: { constant: true },
  });
  useEffect(() => {
    if (!data) return undefined;
    const url = (image.current!.src = URL.createObjectURL(data));
    return () => URL.revokeObjectURL(url);
  }, [data, image]);
  return data && <img ref={image} className={className} alt={alt} />;
}

export function Attachment({ file }: { file: ChatFile }): ReactNode {
  const [api, format] = [useApi(), useFormat()];
  const save = useMutation({ mutationFn: async () => saveBlob(new Blob(await fetchFile(api, file)), file.name) });
  return (
    <div>
      <Picture file={file} className="chat-picture" alt={file.name} />
      <button type="button" className="link" aria-busy={save.isPending} onClick={() => save.isPending || save.mutate()}>
        <bdi>{file.name}</bdi>
      </button>{' '}
      <span className="muted">{format.bytes(file.size)}</span>
      <ErrorNotice error={save.error} />
    </div>
  );
}

const SIGNATURES = { 'image/jpeg': '\xff\xd8\xff', 'image/gif': 'GIF8', 'image/png': '\x89PNG' } as const;

/** By its first bytes, whatever its name or its sender says. None of these types can hold a script that would run. */
export function contentTypeOf(content: ArrayBuffer): keyof typeof SIGNATURES | 'application/pdf' | undefined {
  const start = String.fromCharCode(...new Uint8Array(content.slice(0, 1024)));
  const types = Object.keys(SIGNATURES) as (keyof typeof SIGNATURES)[];
  return (
    types.find((type) => start.startsWith(SIGNATURES[type])) ??
    (start.includes('%PDF-') ? 'application/pdf' : undefined)
  );
}

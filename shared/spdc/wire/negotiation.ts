import Negotiator from 'negotiator';

/** The text in the language that Accept-Language likes best, or else in the first. */
export function inLanguage<T>(texts: Readonly<Record<string, T>> | undefined, accepted?: string): T | undefined {
  if (!texts) return undefined;
  const offered = Object.keys(texts);
  // Android writes a locale as es_MX.
  const headers = { 'accept-language': accepted?.replaceAll('_', '-') };
  const liked = offered.length > 1 && accepted ? new Negotiator({ headers }).language(offered) : undefined;
  return texts[liked ?? offered[0]!];
}

export const acceptsGzip = (accepted?: string): boolean =>
  accepted !== undefined &&
  new Negotiator({ headers: { 'accept-encoding': accepted } }).encoding(['gzip', 'identity']) === 'gzip';

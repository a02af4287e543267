/**
 * The key by which two names are the same, whatever their case, accents, Unicode normal form and spacing.
 * Punctuation itself counts: "S. A." and "s.a." share a key, "SA" has another.
 */
export function foldName(text: string): string {
  return text
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[\p{M}\p{Cf}]/gu, '')
    .replaceAll('Ł', 'L')
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/\p{Pd}/gu, '-')
    .replace(/\s+/g, ' ')
    .replace(/ ?([\p{P}\p{S}]) ?/gu, '$1')
    .trim();
}

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Whether any of these texts holds what was typed, whatever its case and accents. */
export const matches = (typed: string, ...texts: readonly (string | undefined)[]): boolean =>
  texts.some((text) => fold(text ?? '').includes(fold(typed.trim())));

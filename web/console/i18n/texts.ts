import { useMemo, useSyncExternalStore } from 'react';

export type Language = 'es' | 'en';
export type Text = readonly [spanish: string, english: string];

type Phrase = string | ((...values: never[]) => string);
type Texts = Readonly<Record<string, readonly [spanish: Phrase, english: Phrase]>>;
type Chosen<T extends Texts> = { readonly [K in keyof T]: T[K][number] };

/** Each text is a pair, Spanish first, so one that lacks a language does not compile. A text may be a function. */
export const defineTexts = <T extends Texts>(texts: T): T => texts;

const KEY = 'portico.language';
const listeners = new Set<() => void>();
const preferred = localStorage.getItem(KEY) ?? navigator.languages.find((tag) => /^(es|en)\b/.test(tag));
let language: Language = preferred?.startsWith('en') ? 'en' : 'es';
document.documentElement.lang = language;

export function setLanguage(chosen: Language): void {
  language = document.documentElement.lang = chosen;
  localStorage.setItem(KEY, chosen);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useLanguage = (): Language => useSyncExternalStore(subscribe, () => language);

export function useTexts<T extends Texts>(texts: T): Chosen<T> {
  const side = useLanguage() === 'es' ? 0 : 1;
  return useMemo(
    () => Object.fromEntries(Object.entries(texts).map(([key, pair]) => [key, pair[side]])) as Chosen<T>,
    [texts, side],
  );
}

/** Chooses from a pair, or from the `{ es, en }` in which the hub gives its own texts. */
export function useText(): (text: Text | Readonly<Record<Language, string>>) => string {
  const chosen = useLanguage();
  return (text) => ('es' in text ? text[chosen] : text[chosen === 'es' ? 0 : 1]);
}

/** A text whose key comes from the hub, and so may be one that the console does not know. */
export function wordFor(words: Readonly<Record<string, unknown>>, key: string): string | undefined {
  const word = words[key];
  return typeof word === 'string' ? word : undefined;
}

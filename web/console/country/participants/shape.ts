import { useBodySchema, useTexts, wordFor } from '../../kit.ts';
import { useCountryWords } from '../names.tsx';
import { useOwnFields } from '../own-fields.tsx';
import { words } from './texts.ts';

const COMMON = ['code', 'name', 'kind', 'gateways', 'status'];

interface Shape {
  readonly hasGateways: boolean;
  readonly own: ReturnType<typeof useOwnFields>;
  readonly kindOf: (kind: string) => string;
}

/** What a participant has in the page's country. */
export function useShape(): Shape {
  const [names, w] = [
    Object.keys(useBodySchema('PUT /{country}/participants/{code}').properties ?? {}),
    useCountryWords(useTexts(words)),
  ];
  return {
    hasGateways: names.includes('gateways'),
    own: useOwnFields(names.filter((name) => !COMMON.includes(name))),
    kindOf: (kind) => wordFor(w, `kind=${kind}`) ?? kind,
  };
}

import { defineTexts, useTexts } from '../kit.ts';

// SG.18, tables 10 and 11. The hub judges each flag: these only name the codes, and narrow the choice.
const meanings = defineTexts({
  '0010': ['Dañado o descompuesto', 'Faulty or broken'],
  '0011': ['Robado o extraviado', 'Stolen or lost'],
  '0014': ['Recuperado', 'Found'],
  '0016': ['IMEI duplicado', 'Duplicated IMEI'],
  '0018': ['Reparado', 'Repaired'],
  '0020': ['IMEI único', 'Unique IMEI'],
  '0022': ['Por antigüedad', 'Aged'],
  '0023': ['Alta a petición de un tercero', "A third party's request to add"],
  '0024': ['Baja a petición de un tercero', "A third party's request to remove"],
  '0025': ['Migrado, sin motivo', 'Migrated, with no reason'],
  '0026': ['Obtenido con fraude', 'Fraudulently obtained'],
  '0027': ['Obtenido legítimamente', 'Validly obtained'],
  '0028': ['Bloqueo por orden judicial', "A court's order to block"],
  '0029': ['Desbloqueo por orden judicial', "A court's order to unblock"],
});

export const REMOVED_BY: Readonly<Record<string, readonly string[]>> = {
  '0010': ['0018', '0022'],
  '0011': ['0014', '0022'],
  '0016': ['0020', '0022'],
  '0023': ['0024', '0022'],
  '0025': ['0014', '0018', '0020', '0024', '0022'],
  '0026': ['0027'],
  '0028': ['0029'],
};

export const insertReasons = (kind: string): string[] => [
  '0011',
  '0010',
  '0016',
  ...(kind === 'cno' ? ['0023', '0026', '0028'] : []),
];

/** `Stolen or lost (0011)` */
export function useReason(): (code: string) => string {
  const known: Readonly<Record<string, string>> = useTexts(meanings);
  return (code) => (known[code] ? `${known[code]} (${code})` : code);
}

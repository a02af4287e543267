import { expect, it } from 'vitest';
import { foldName } from './fold-name.ts';

it.each([
  'ÁGUILA MÓVIL, S.A. DE C.V.',
  'Aguila Movil,S. A. de C. V.',
  'águila móvil , s.a. de c.v.'.normalize('NFD'),
  ' ÁGUILA\u00a0 MÓ\u200bVIL,\tS.A. DE C.V. ',
])('folds %j to the same key', (name) => expect(foldName(name)).toBe('AGUILA MOVIL,S.A.DE C.V.'));

it('takes the stroke of a Polish Ł for an accent', () => expect(foldName('Spółka Łódź')).toBe('SPOLKA LODZ'));

it.each([
  ['MEGA RED', 'MEGARED'],
  ['NORTE, S.A.', 'NORTE, S.A.B.'],
  ['RED 1', 'RED 2'],
])('keeps %j and %j apart', (a, b) => expect(foldName(a)).not.toBe(foldName(b)));

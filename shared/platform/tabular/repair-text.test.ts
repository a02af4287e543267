import { expect, it } from 'vitest';
import { repairText } from './repair-text.ts';

it.each([
  ['MÃ‰XICO', 'MÉXICO'],
  ['MÃ\u0089XICO', 'MÉXICO'],
  ['Ã\u0081GUILA', 'ÁGUILA'],
  ['PEÃƒâ€˜A', 'PEÑA'],
  ['SpÃ³Å‚ka Å»ak z ÅšlÄ…ska', 'Spółka Żak z Śląska'],
  ['Oâ€™NEIL', 'O’NEIL'],
  ['ME\u0301XICO', 'MÉXICO'],
])('repairs %j', (damaged, repaired) => expect(repairText(damaged)).toBe(repaired));

it.each(['SÃO JOÃO', 'CÂMARA', '“UMEÅ”', '“CAFÉ”', 'Peña & Müller', '¿QUÉ TAL?'])('leaves %j alone', (name) =>
  expect(repairText(name)).toBe(name),
);

it.each(['M\uFFFDXICO', 'Mï¿½XICO', 'M?XICO', 'VOLCÃN', 'VOLCÃ?N', 'VOLCµN', 'MƒXICO', 'M√âXICO', 'M\u0090XICO'])(
  'gives up on %j',
  (name) => expect(repairText(name)).toBeUndefined(),
);

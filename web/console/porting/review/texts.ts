import { defineTexts } from '../../kit.ts';

export const texts = defineTexts({
  order: [
    'Rechazos y reversiones que esperan dictamen. Primero lo que vence antes.',
    'Rejections and reversals that await a verdict. Soonest deadline first.',
  ],
  clear: ['Nada espera dictamen.', 'Nothing awaits a verdict.'],
  recorded: ['Dictamen registrado:', 'Verdict recorded:'],
  review: ['Revisión', 'Review'],
  wholeCase: ['Ver el trámite', 'See the case'],
  notNow: ['Este trámite no espera dictamen.', 'This case does not await a verdict.'],
  verdict: ['Dictamen', 'Verdict'],
  give: ['Emitir el dictamen', 'Give the verdict'],
  onRejection: [
    'Si el rechazo procede, los números se quedan con el donante. Si no, se portan.',
    'If the rejection is upheld, the numbers stay with the donor. If not, they are ported.',
  ],
  onReversal: [
    'Si la reversión procede, los números vuelven al donante. Si no, la portación queda firme.',
    'If the reversal is upheld, the numbers go back to the donor. If not, the port stands.',
  ],
  uphold: ['Procede', 'Uphold'],
  overturn: ['No procede', 'Overturn'],
  upholdAll: ['Todos proceden', 'Uphold all'],
  overturnAll: ['Ninguno procede', 'Overturn all'],
  split: ['Dividir', 'Split'],
  splitAt: ['Primer número de la segunda parte', 'First number of the second part'],
  outside: ['Debe estar en el rango, y no ser el primero.', 'It must be in the range, and not its first.'],
  undecided: [
    (count: string) => `Falta el dictamen de ${count}.`,
    (count: string) => `There is no verdict yet on ${count}.`,
  ],
  stay: ['Se quedan con el donante:', 'Staying with the donor:'],
  go: ['Se portan:', 'To be ported:'],
  told: ['Los reciben ambos proveedores.', 'Both providers are sent them.'],
});

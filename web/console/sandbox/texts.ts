import { defineTexts } from '../kit.ts';

export const texts = defineTexts({
  sandbox: ['Entorno de pruebas', 'Sandbox'],
  jump: ['Saltar al próximo plazo', 'Jump to the next deadline'],
  noDeadline: ['No corre ningún plazo', 'No deadline is running'],
  move: ['Mover el reloj', 'Move the clock'],
  moving: ['Moviendo el reloj…', 'Moving the clock…'],
  moveWhy: [
    'Cada plazo y cada tarea se ejecutan a su hora por el camino. El reloj nunca retrocede.',
    'Each timer and job runs at its own time on the way. The clock never goes back.',
  ],
  how: ['Cómo', 'How'],
  hours: ['Horas', 'Hours'],
  days: ['Días', 'Days'],
  instant: ['Hasta un momento', 'To an instant'],
  amount: ['Cuánto', 'How many'],
  when: ['Fecha y hora', 'Date and time'],
  advance: ['Avanzar', 'Move'],
  viewAs: ['Ver como…', 'View as…'],
  viewAsTitle: ['Ver como otra persona', 'View as someone else'],
  viewAsWhy: [
    'Actuará con su usuario, y esta barra seguirá siendo la del administrador.',
    "You act under their login, while this bar stays the administrator's.",
  ],
  nobody: ['Aún no hay nadie. Invite a alguien en Personal.', 'There is nobody yet. Invite someone under Staff.'],
  back: ['Volver al administrador', 'Back to the administrator'],
});

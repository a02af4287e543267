import { defineTexts } from './texts.ts';

export const common = defineTexts({
  save: ['Guardar', 'Save'],
  saved: ['Cambios guardados.', 'Changes saved.'],
  cancel: ['Cancelar', 'Cancel'],
  close: ['Cerrar', 'Close'],
  done: ['Listo', 'Done'],
  edit: ['Editar', 'Edit'],
  add: ['Agregar', 'Add'],
  remove: ['Quitar', 'Remove'],
  search: ['Buscar', 'Search'],
  download: ['Descargar', 'Download'],
  retry: ['Reintentar', 'Try again'],
  copy: ['Copiar', 'Copy'],
  copied: ['Copiado', 'Copied'],
  yes: ['Sí', 'Yes'],
  no: ['No', 'No'],
  name: ['Nombre', 'Name'],
  state: ['Estado', 'State'],
  actions: ['Acciones', 'Actions'],
  optional: ['opcional', 'optional'],
  loading: ['Cargando…', 'Loading…'],
  more: ['Mostrar más', 'Show more'],
  nothing: ['No hay nada que mostrar.', 'There is nothing to show.'],
  interrupted: [
    'La sesión terminó antes de completarlo. Inténtelo de nuevo.',
    'The session ended before this was done. Try again.',
  ],
  unreachable: [
    'No hubo respuesta. Revise su conexión e intente de nuevo.',
    'No answer came. Check your connection and try again.',
  ],
});

import { defineTexts } from '../../kit.ts';

export const texts = defineTexts({
  document: ['Documento', 'Document'],
  size: ['Tamaño', 'Size'],
  view: ['Ver', 'View'],
  enlarge: ['Ampliar', 'Enlarge'],
  previous: ['Anterior', 'Previous'],
  next: ['Siguiente', 'Next'],
  page: [
    (page: number, of: number) => `página ${page} de ${of}`,
    (page: number, of: number) => `page ${page} of ${of}`,
  ],
  unshown: [
    'No es un PDF ni una imagen que se pueda mostrar. Si lo descarga, ábralo con precaución.',
    'It is no PDF or picture that can be shown. If you download it, open it with care.',
  ],
});

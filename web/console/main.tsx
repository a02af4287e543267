import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import '../style.css';
import './shell/shell.css';
import './ui/ui.css';
import { AREAS } from './areas.ts';
import { followLinks } from './session/credentials.ts';
import { App } from './shell/app.tsx';

followLinks();
createRoot(document.getElementById('console')!).render(
  <StrictMode>
    <App areas={AREAS} />
  </StrictMode>,
);

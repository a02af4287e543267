import { createRoot } from 'react-dom/client';
import '../style.css';
import { Reference } from './reference.tsx';
import './reference.css';
import { routesIn, type OpenApi } from './routes.ts';

const root = createRoot(document.getElementById('root')!);
try {
  const response = await fetch('/openapi.json');
  if (!response.ok) throw new Error(`It answered ${response.status}.`);
  root.render(<Reference routes={routesIn((await response.json()) as OpenApi)} />);
} catch (error) {
  root.render(
    <main className="notice bad" role="alert">
      The hub did not give /openapi.json. Load this page again. {(error as Error).message}
    </main>,
  );
}

import { createRoot } from 'react-dom/client';
import { Dashboard } from './shell/shell';
import { SignedIn } from './shell/sign-in';
import './styles/theme.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/figures.css';

createRoot(document.getElementById('root') as HTMLElement).render(
  <SignedIn>
    <Dashboard />
  </SignedIn>,
);

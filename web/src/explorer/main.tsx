import 'graphiql/setup-workers/vite';
import { createRoot } from 'react-dom/client';
import { SignedIn } from '../shell/sign-in';
import { Explorer } from './explorer';
import 'graphiql/style.css';
import '../styles/theme.css';
import './explorer.css';

createRoot(document.getElementById('root') as HTMLElement).render(
  <SignedIn>
    <Explorer />
  </SignedIn>,
);

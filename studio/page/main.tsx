import '@fontsource-variable/inter/wght.css';
import './styles/index.css';
import { createRoot } from 'react-dom/client';
import { App } from './app.js';
import { connect } from './audio/connection.js';
import { startHearing } from './state/hearing.js';
import { start } from './state/presets.js';
import { report } from './state/store.js';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
connect();
startHearing();
start().catch(report);

// What the plugin for Vite needs of the command. Its bundle carries a copy.
export { scanStarters, startersUsedIn } from './starters';

import { NOTIFICATIONS_FILE, parseSettings, type Settings } from './settings';

export interface Secrets {
  read(name: string): string | undefined;
}

/** Looks at the file each time, so that a change needs no restart. */
export class SettingsFile {
  private last: { readonly text: string; readonly settings: Settings } | undefined;

  constructor(private readonly secrets: Secrets) {}

  exists(): boolean {
    return this.secrets.read(NOTIFICATIONS_FILE) !== undefined;
  }

  read(): Settings | undefined {
    const text = this.secrets.read(NOTIFICATIONS_FILE);
    if (text === undefined) return undefined;
    if (this.last?.text !== text) this.last = { text, settings: parseSettings(text) };
    return this.last.settings;
  }
}

export function percent(fraction: string | number | undefined, places: number = 2): string {
  return fraction === undefined || fraction === '' ? '' : `${(Number(fraction) * 100).toFixed(places)}%`;
}

export function signed(value: string | number | undefined, places: number = 2): string {
  return value === undefined ? '' : `${Number(value) > 0 ? '+' : ''}${Number(value).toFixed(places)}`;
}

export function time(instant: string): string {
  return `${instant.slice(0, 10)} ${instant.slice(11, 19)} UTC`;
}

export function words(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

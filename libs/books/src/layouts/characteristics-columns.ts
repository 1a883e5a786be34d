import { LETTER_RATINGS, MARKETS, MOODYS_RATINGS } from '@plumbline/methodologies';
import * as cell from './cells';

// Optional columns that only describe a security in subscribers' files.

export const EQUITY_CHARACTERISTICS: Readonly<Record<string, cell.CellType>> = {
  ric: cell.name,
  region: cell.name,
  market: cell.oneOf(MARKETS),
};

export const BOND_CHARACTERISTICS: Readonly<Record<string, cell.CellType>> = {
  ...EQUITY_CHARACTERISTICS,
  sector: cell.name,
  bond_type: cell.name,
  aggregate_rating: cell.rating('any agency', [...MOODYS_RATINGS, ...LETTER_RATINGS]),
};

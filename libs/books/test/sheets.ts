import { utils, write } from '@e965/xlsx';

/** A cell that holds a number in a format. */
export const formatted = (v, z) => ({ t: 'n', v, z });

export const sheetOf = (rows, bookType = 'xlsx') =>
  write(utils.book_new(utils.aoa_to_sheet(rows), 'Data'), { type: 'buffer', bookType });

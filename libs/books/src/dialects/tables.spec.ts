import { read } from '../../test/read';

const S = { series: 'S' };

describe('headers', () => {
  const CENTRAL_BANK = [
    '"";XY1.D.USD.EUR.000;XY1.D.USD.EUR.000_FLAGS',
    '"";Beispielkurs / 1 EUR = ... USD;',
    ...['Dezimalstellen;4;', 'Dimension;Eins;', 'Einheit;USD;', 'Format der Zeitangabe;P1D;'],
    ...['Kommentar;Erfundene Werte.;', 'Quelle;Beispiel;', 'Stand vom;05.06.2024 16:00:00 Uhr;'],
    ...['2024-06-01;.;Kein Wert vorhanden', '2024-06-02;.;Kein Wert vorhanden'],
    ...['2024-06-03;1,2010;', '2024-06-04;1,2035;'],
  ];

  it.each([[S], [{ ...S, column: 'XY1.D.USD.EUR.000' }], [{ ...S, column: 'usd' }], [{ ...S, column: '2' }]])(
    'reads under nine header rows, with %j',
    async (options) => {
      expect(await read(CENTRAL_BANK, options)).toEqual(['2024-06-03 S 1.201', '2024-06-04 S 1.2035']);
    },
  );

  it('names such a series by its code, and not by its last update', async () => {
    expect(await read(CENTRAL_BANK)).toEqual([
      '2024-06-03 XY1.D.USD.EUR.000 1.201',
      '2024-06-04 XY1.D.USD.EUR.000 1.2035',
    ]);
  });

  it('reads under a thousand header rows', async () => {
    const notes = Array.from({ length: 1000 }, (_, at) => `Note ${at},a,b`);
    expect(await read(['Code,X,Y', ...notes, 'Date,A,B', '2024-06-03,1,2'], { column: 'Y' })).toEqual([
      '2024-06-03 B 2',
    ]);
  });

  const LISTED = [
    ...['"TERMS"', '"Invented values"', '', '"SERIES"', '"id","label","description"'],
    ...['"FXUSDCAD","USD/CAD","A daily rate"', '"FXEURCAD","EUR/CAD","Another"', '', '"OBSERVATIONS"'],
    ...['"date","FXUSDCAD","FXEURCAD"', '"2024-06-03","1.3011","1.5"'],
  ];

  it('passes over a list of series, whose labels name their own columns', async () => {
    const one = LISTED.filter((line) => !line.startsWith('"FXEUR')).map((line) =>
      line.replace(/,"(FXEURCAD|1.5)"/, ''),
    );
    expect(await read(one)).toEqual(['2024-06-03 FXUSDCAD 1.3011']);
    expect(await read(LISTED, { column: 'EUR/CAD' })).toEqual(['2024-06-03 FXEURCAD 1.5']);
  });

  const INDEXES = [
    'Date,NORTH Standard,SOUTH Standard,GLOBE Standard',
    '"Apr 30, 2024",310.125,"1,040.500","2,905.750"',
  ];

  it.each([
    [[',,,', 'Index Level :,Price,,', 'Currency :,USD,,', ',,,']],
    [['Index Level,Price']],
    [['Index Level:,Price,Currency:,USD']],
    [['Variant,Close,Currency,USD', '']],
  ])('lets no title choose among columns: %j', async (title) => {
    const file = [...title, ...INDEXES, ',,,', 'For illustration only.,,,'];
    await expect(read(file, S)).rejects.toThrow('--column: "NORTH Standard", "SOUTH Standard" or "GLOBE Standard"');
    expect(await read(file, { allColumns: true })).toEqual([
      '2024-04-30 GLOBE Standard 2905.75',
      '2024-04-30 NORTH Standard 310.125',
      '2024-04-30 SOUTH Standard 1040.5',
    ]);
  });

  it.each([
    [['Price,Close,Close,Open,Open', 'Ticker,AAA,BBB,AAA,BBB', 'Date,,,,', '2024-06-03,1,2,3,4']],
    [[',AAA,,BBB,', 'Date,Open,Close,Open,Close', '2024-06-03,3,1,4,2']],
  ])('takes the close of each of several securities: %j', async (file) => {
    expect(await read(file, { allColumns: true })).toEqual(['2024-06-03 AAA 1', '2024-06-03 BBB 2']);
    expect(await read(file, { isWholeBook: true })).toEqual(['2024-06-03 AAA 1', '2024-06-03 BBB 2']);
    expect(await read(file, { ...S, column: 'BBB' })).toEqual(['2024-06-03 S 2']);
  });

  it('takes a column of whole numbers for a series, though it is headed like an id', async () => {
    expect(await read('Date,INDEX,RIC\n2024-06-03,1,2', { allColumns: true })).toEqual([
      '2024-06-03 INDEX 1',
      '2024-06-03 RIC 2',
    ]);
  });

  it('does not join two columns of one heading', async () => {
    await expect(read('Date,Rate,Rate\n2024-06-03,1,\n2024-06-04,,2', { allColumns: true })).rejects.toThrow(
      '--column',
    );
  });
});

describe('rows with no date', () => {
  const [EVENTS, BY_ID] = ['date,id,type,amount,ratio', 'id,date,type,amount,ratio'];

  it.each([
    ...['#N/A', '#REF!', '#DIV/0!', '########', '#2024-06-04'].map((date) => [
      [EVENTS, '2024-06-03,AAA,dividend,0.10,', `${date},AAA,split,,2`, '2024-06-04,BBB,dividend,0.25,'],
    ]),
    ...['MAXCO', 'TOTAL', 'Total', 'SUM', 'Source Energy', 'ZEDCO', '#1'].map((id) => [
      [BY_ID, 'BBB,2024-06-04,dividend,0.25,', `${id},,split,,2`],
    ]),
    [[BY_ID, 'BBB,2024-06-04,dividend,0.25,', 'AAA,,deletion,,']],
    [[EVENTS, '2024-06-04,BBB,dividend,0.25,', '#N/A,AAA,deletion,,']],
    [['series,date,value', 'AAA,2024-06-03,1', 'TOTAL,,55']],
    [['series,date,value', 'Total,2024-06-03,1', 'Total,,55']],
    [['date,series,value', '2024-06-03,AAA,1', ',MAX,55']],
    [['date,series,value,cancelled', '2024-06-03,AAA,1,', ',AAA,,true']],
    [['Date,Close', '2024-06-03,1', '#N/A,2']],
    [['Date,Close', '2024-06-03,1', 'Summer,2']],
  ])('refuses the data in %j', async (file) => {
    await expect(read(file, file[0] === 'Date,Close' ? S : {})).rejects.toThrow(/line 3, column date/i);
  });

  it.each([
    [[BY_ID, 'AAA,,deletion,,', 'BBB,2024-06-04,dividend,0.25,'], {}],
    [['Date,Close', ',1', '2024-06-04,3'], S],
    [['Date,Close', '#N/A,1', '#N/A,2', '2024-06-04,3'], S],
  ])('refuses a first row of data in %j', async (file, options) => {
    await expect(read(file, options)).rejects.toThrow(/line 2\b.* is not a real date/);
  });

  it.each([
    ['date,series,value', '2024-06-03,S,1', 'Total,,15.25'],
    ['date,series,value', '2024-06-03,S,1', 'Average:,S,15.25'],
    ['series,date,value', 'S,2024-06-03,1', 'Total,,15.25'],
    ['date,series,value', '2024-06-03,S,1', 'Simulated, as is, and not for sale'],
    ['date,series,value', '# Checked,by,2', '2024-06-03,S,1'],
    ['date,series,value', '#checked, twice', '2024-06-03,S,1'],
    ['Date,S', '2024-06-03,1', '"Maximum (2024)",7'],
  ])('passes over the note in %s %s %s', async (...file) => {
    expect(await read(file)).toEqual(['2024-06-03 S 1']);
  });
});

describe('a row for each symbol and day', () => {
  const EXCHANGE = [
    'SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,TOTTRDQTY,TIMESTAMP,',
    'AAA,EQ,100,103,99,102.5,102.4,100.1,5000,03-JUN-2024,',
    'BBB,EQ,51,52,50,50.25,50.3,51.2,7000,03-JUN-2024,',
  ];
  const DUMP = [
    'PERMNO,date,TICKER,PRC,VOL',
    ...['90001,20240603,AAA,41.25,1200', '90001,20240604,AAA,-41.5,0'],
    ...['90002,20240603,BBB,17.75,900', '90002,20240604,BBB,18,1100'],
  ];

  it.each([
    [EXCHANGE],
    [['date,id,close', '2024-06-03,AAA,102.5', '2024-06-03,BBB,50.25']],
    [['id,ticker,date,price', '1,AAA,2024-06-03,102.5', '2,BBB,2024-06-03,50.25']],
    [['date,open,close,Name', '2024-06-03,1,102.5,AAA', '2024-06-03,1,50.25,BBB']],
    [['Symbol,Expiry,Close,Date', 'AAA,2024-09-20,102.5,2024-06-03', 'BBB,2024-12-20,50.25,2024-06-03']],
  ])('needs no option for %j', async (file) => {
    expect(await read(file)).toEqual(['2024-06-03 AAA 102.5', '2024-06-03 BBB 50.25']);
    expect(await read(file, { isWholeBook: true })).toEqual(['2024-06-03 AAA 102.5', '2024-06-03 BBB 50.25']);
  });

  it("reads a minus in CRSP's PRC as a midpoint", async () => {
    const values = (a, b) => [
      `2024-06-03 ${a} 41.25`,
      `2024-06-03 ${b} 17.75`,
      `2024-06-04 ${a} 41.5`,
      `2024-06-04 ${b} 18`,
    ];
    expect(await read(DUMP, { column: 'PRC' })).toEqual(values('AAA', 'BBB'));
    expect(await read(DUMP, { map: ['series=PERMNO,value=PRC'] })).toEqual(values('90001', '90002'));
    expect(await read(DUMP, { map: ['id=1'], column: 'PRC' })).toEqual(values('90001', '90002'));
  });

  it("names one security's history in a book after its file", async () => {
    expect(await read('Date,Symbol,Close\n2024-06-03,Q.US,1\n2024-06-04,Q.US,2', { isWholeBook: true })).toEqual([
      '2024-06-03 file 1',
      '2024-06-04 file 2',
    ]);
  });

  it.each([
    ['Date,Name,Close\n2024-06-03,Acme,1\n2024-06-04,Birch,2', S, 'both "Acme" and "Birch"'],
    ['Date,Code,Close\n2024-06-03,7203,1\n2024-06-04,6758,2', S, 'both "7203" and "6758"'],
    ['Date,Ticker,Shares\n2024-06-03,A,1\n2024-06-04,B,2', {}, 'both "A" and "B"'],
    ['Date,Ticker,ISIN,Close\n2024-06-03,A,X1,1\n2024-06-04,A,X2,2', {}, '"A" has both "X1" and "X2"'],
    [[...EXCHANGE, 'AAA,N1,9,9,9,9,9,9,9,03-JUN-2024,'], {}, '--where SERIES=EQ or --where SERIES=N1'],
    ['ISIN,Price,Maturity\nX1,99,2030-01-15\nX2,98,2031-01-15', {}, 'not clear what date'],
    ['ISIN,Price,Maturity\nX1,99,2030-01-15\nX2,98,2031-01-15', { isWholeBook: true }, 'not clear what date'],
    ['Ticker,Price,Joined\nA,99,2010-01-15\nB,98,2011-01-15', {}, 'not clear what date'],
    ['# A\nDate,Close\n2024-06-03,1\n# B\nDate,Close\n2024-06-04,2', S, 'line 4'],
    ['date,series,value,canceled\n2024-06-03,A,1,true', {}, 'the unknown "canceled"'],
    ['date,id,typ,price\n2024-06-03,A,deletion,5', {}, 'and no prices'],
  ])('does not misread %j', async (file, options, message) => {
    await expect(read(file, options)).rejects.toThrow(message);
  });
});

describe('a mapping', () => {
  const HOLDINGS = [
    ...['Example Fund', 'Holdings as of,"Jun 03, 2024"', 'Ticker,FUND', ''],
    'Ticker,Name,Sector,Asset Class,Weight (%),Shares (000s),Free float %,Price,Location,Currency',
    'AAA,Acme,Banks,Equity,60,"1,500.5",85,10.5,United Kingdom,GBp',
    'TOTAL,Total,Energy,Equity,39,20,100,55,France,EUR',
    '-,Cash,-,Cash,1,-,-,-,-,-',
    '',
    '"Holdings are simulated, and subject to change."',
  ];
  const where = ['Asset Class=equity'];

  it('makes equities of holdings', async () => {
    const map = ['date=Holdings as of', 'id=Ticker,company=Name,country=Location', 'float=Free float %'];
    expect(await read(HOLDINGS, { map: [...map, 'size:=large', 'member:=yes'], where })).toEqual([
      'date=2024-06-03 id=AAA company=Acme sector=Banks country=GB size=large currency=GBX shares=1500500 float=0.85 member=true',
      'date=2024-06-03 id=TOTAL company=Total sector=Energy country=FR size=large currency=EUR shares=20000 float=1 member=true',
    ]);
  });

  it('makes prices of them', async () => {
    expect(await read(HOLDINGS, { map: ['date=Holdings as of'] })).toEqual([
      '2024-06-03 AAA 10.5',
      '2024-06-03 TOTAL 55',
    ]);
    expect(await read(HOLDINGS, { map: ['date:=2024-06-04'], where })).toEqual([
      '2024-06-04 AAA 10.5',
      '2024-06-04 TOTAL 55',
    ]);
  });

  it.each([
    [
      'Issuer,ISIN,Coupon (%),Maturity,Par,Dated\nAcme,X1,4.5,"Mar 15, 2030","2,000.00","Mar 15, 2020"',
      'id=ISIN,face=Par,accrual_start=Dated,date:=2024-06-03,country:=US,currency:=USD,frequency:=2,day_count:=30/360',
      'date=2024-06-03 id=X1 issuer=Acme country=US currency=USD coupon=4.5 frequency=2 day_count=30/360 accrual_start=2020-03-15 maturity=2030-03-15 face=2000',
    ],
    [
      'When,Why\n2024-06-03,Storm',
      'calendar:=XNYS,date=When,kind:=closed,reason=Why',
      'calendar=XNYS date=2024-06-03 kind=closed reason=Storm',
    ],
    ['When,What\n2024-06-03,A', 'series=What,date=When,kind:=trading', 'date=2024-06-03 series=A kind=trading'],
    [
      'Bond,From,At\nB,2030-01-15,101',
      'id=Bond,date=From,value=At,type:=call',
      'id=B date=2030-01-15 type=call value=101',
    ],
    [
      'Ex,Stock,Split\n2024-06-03,A,3:2',
      'date=Ex,id=Stock,ratio=Split,type:=split',
      'date=2024-06-03 id=A type=split ratio=1.5',
    ],
    ['Code,Last day\nFM4,2024-06-21', 'id=Code,expiry=Last day,root:=F', 'id=FM4 root=F expiry=2024-06-21'],
    ['At,What,Bid,Ask\n2024-06-03T10:00:00Z,A,1,2', 'time=At,series=What,value=Ask', '2024-06-03T10:00:00Z A 2'],
    ['A,2024-06-03,2', 'id=1,date=2,ratio=3,type:=split', 'date=2024-06-03 id=A type=split ratio=2'],
    ['A,2024-06-03,1,2', 'series=1,value=4', '2024-06-03 A 2'],
  ])('reads %j', async (file, map, expected) => {
    expect(await read(file, { map: [map] })).toEqual([expected]);
  });

  it.each([
    [['Ticker=id'], 'no layout has the field "Ticker"'],
    [['id'], 'is neither'],
    [['id=Ticker,company=Nmae'], '"Nmae" names no column'],
    [['id=Ticker,company=Name'], 'the rows lack date, country, size, float and member'],
    [['id=Ticker,company=Name,member:=perhaps'], 'the constant for member, "perhaps", is not true or false'],
    [['company=Name,coupon=Price'], 'no kind of file has all of the fields'],
  ])('refuses %j', async (map, message) => {
    await expect(read(HOLDINGS, { map })).rejects.toThrow(message);
  });

  it('refuses a filter that keeps nothing', async () => {
    await expect(read(HOLDINGS, { map: ['date:=2024-06-04'], where: ['Sector=Mines'] })).rejects.toThrow(
      'no row meets',
    );
  });
});

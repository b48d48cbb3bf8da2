const TRADITIONAL =
  '帳賬戶號碼約倉長買賣數張額淨餘頭價購認沽權類別種產稱編證標盤單時間開關係際結參與屬擁體對沖衝規層級調來訂業務報總計發個態貨險變幣託這為後資維錄東';
const SIMPLIFIED =
  '账账户号码约仓长买卖数张额净余头价购认沽权类别种产称编证标盘单时间开关系际结参与属拥体对冲冲规层级调来订业务报总计发个态货险变币托这为后资维录东';
const SIMPLER = new Map([...TRADITIONAL].map((character, index) => [character, SIMPLIFIED.charAt(index)]));

/** Only remarks that cannot change a column's meaning: "Long (HKD)" and "Long (previous)" are other columns. */
const HARMLESS_REMARK =
  /\((?:(?:no\.? of |in )?(?:shares|contracts|lots)|hkt|required|optional|(?:with )?effective[^()]*|[^()]*生效[^()]*|股|股數|股数|張|张|張數|张数|手|合約|合约)\)/g;

/** A key to a column's codes, as in HKEX's "Spread Table 1 = Part A, 3 = Part B". */
const LEGEND = /\s\d\s?=.*/s;

/** What is left of a heading or a keyword once case, width, script, spaces and punctuation are set aside. */
export function keyOf(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(HARMLESS_REMARK, '')
    .replace(LEGEND, '')
    .replace(/[^\p{L}\p{N}%]/gu, '')
    .replace(/\p{Script=Han}/gu, (character) => SIMPLER.get(character) ?? character);
}

/** A list of words, written with commas. */
export function words(list: string): string[] {
  return list.split(/,\s*/);
}

/** The usual headings of columns that several kinds of file have. Chinese is given in one script, and read in both. */
export const USUAL_HEADINGS: Readonly<Record<string, readonly string[] | undefined>> = {
  account: words(`account no, account number, account code, account id, acct, acct no, acct id, acc, acc no, acc id,
    a/c, a/c no, a/c code, client account, trading account, 戶口, 戶口號碼, 戶口編號, 帳戶, 帳號, 帳戶號碼, 帳戶編號,
    帳戶代碼, 客戶帳戶, 客戶帳號, 客戶戶口, 資金帳號`),
  series: words(`series name, series code, series id, symbol, contract, contract code, instrument, instrument code,
    instrument id, ticker, 系列, 系列名稱, 系列代號, 系列代碼, 期權系列, 合約, 合約代碼, 合約代號, 合約編號`),
  root: words(`product, product code, class, class code, hkats code, underlying, commodity, 產品, 產品代碼, 產品代號,
    品種, 標的, HKATS代號, HKATS代碼`),
  expiry: words(`expiry date, expiry month, expiration, expiration date, exp date, maturity, maturity date, month,
    contract month, delivery month, 到期日, 到期日期, 到期月, 到期月份, 合約月份, 月份`),
  strike: words('strike price, exercise price, 行使價, 行權價, 履約價'),
  call_put: words(`put call, c/p, p/c, call or put, put or call, right, option type, option right, 認購認沽, 購沽,
    期權類型, 期權類別`),
  side: words(
    'buy sell, b/s, long short, l/s, direction, position side, 買賣, 方向, 買賣方向, 持倉方向, 長短, 長短倉, 好淡',
  ),
  quantity: words('qty, lots, contracts, no of contracts, number of contracts, 數量, 張數, 手數, 合約數量, 合約張數'),
  date: words('business date, trade date, trading date, as of, as of date, as at, 日期, 交易日, 交易日期, 營業日'),
  stock_code: words(
    'sehk code, stock no, security code, 股份代號, 股票代號, 股票代碼, 股份代碼, 證券代號, 證券代碼, 聯交所代號, 联交所代号',
  ),
  name: words('名稱'),
  party: words(`party code, party id, holder, account holder, owner, beneficial owner, client, client code, client id,
    entity, 持有人, 帳戶持有人, 戶口持有人, 實益擁有人, 实益拥有人, 客戶, 客戶編號, 客戶代碼, 主體`),
  effective_from: words('effective date, effective, 生效日期, 生效日'),
};

/** Words by which a file with Chinese headings shows its code page. */
export function chineseWordsAmong(headings: readonly string[]): string[] {
  const chinese = headings.filter((heading) => /^\p{Script=Han}{2,}$/u.test(heading));
  return [...chinese, ...chinese.map(keyOf)];
}

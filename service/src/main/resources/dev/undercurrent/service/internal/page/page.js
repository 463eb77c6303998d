'use strict';

/** The least pause between two loads. After a slow one the pause is longer, so that a large pipeline is not kept busy by its page. */
const PAUSE_MILLIS = 500;

// One load at a time, so that no estimate is added twice. `asked` says that the reader wants the change, so no table is held still.
let loading = Promise.resolve();
const refresh = (asked = true) => (loading = loading.then(() => load(asked)));

const source = byId('report') ? new ReportSource(JSON.parse(byId('report').textContent)) : new LiveSource(() => refresh(false));
const banner = new Banner();
const overviewPage = new Overview(refresh);
const seriesPage = new SeriesPage(source, refresh);
if (!source.live) Format.zone = 'UTC';

/** The series to show, or undefined for the overview. A report of one series opens on that, unless it has rejected rows to show. */
function chosen(address) {
  const alone = !source.live && source.series.size === 1 && !address.overview && source.report.rejections.length === 0;
  return address.series ?? (alone ? source.report.series[0].name : undefined);
}

async function load(asked) {
  const address = Address.read();
  const {search = '', tag = ''} = address;
  const name = chosen(address);
  document.title = name == null ? 'Undercurrent' : `${name} · Undercurrent`;
  byId('home').href = Address.with({series: null, from: null, to: null, at: null, overview: source.series?.size === 1 ? 1 : null});
  try {
    const [latest, overview] = await Promise.all([source.list({search, tag}), source.overview({search, tag}, overviewPage.rows)]);
    Format.setDateZone(overview.zone);
    byId('overview').hidden = name != null;
    byId('series').hidden = name == null;
    SeriesList.show(latest, name, asked);
    SeriesList.showTags(overview.totals, tag);
    say('listed', latest.length < overview.totals.chosen && `The first ${latest.length} of ${overview.totals.chosen.toLocaleString()} are listed. Search for others.`);
    banner.show(overview.status, name == null ? overviewPage.show(overview, asked) : await seriesPage.show(name, address, overview.totals.now, asked));
  } catch (error) {
    banner.showFailure(error);
  }
}

async function follow(first) {
  const start = performance.now();
  if (first || !document.hidden) await refresh(first);
  if (source.live) setTimeout(follow, Math.max(PAUSE_MILLIS, Math.min(2000, 3 * (performance.now() - start))), false);
}

function showSearch() {
  const {search = ''} = Address.read();
  if (byId('search').value !== search) byId('search').value = search;
}

byId('search').addEventListener('input', () => Address.replace({search: byId('search').value}));
byId('tag').addEventListener('change', () => Address.go({tag: byId('tag').value}));
addEventListener('hashchange', () => {
  showSearch();
  refresh();
});
showSearch();
follow(true);

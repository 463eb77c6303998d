'use strict';

const source = byId('report') ? new ReportSource(JSON.parse(byId('report').textContent)) : new LiveSource();
const charts = new Charts(byId('charts'));
if (!source.live) Format.zone = 'UTC';

/** The series to show, or null for the overview, which a report of one series has no need of. */
function chosen() {
  return new URLSearchParams(location.hash.slice(1)).get('series') ?? (source.series?.size === 1 ? [...source.series.keys()][0] : null);
}

/** Links are kept and updated in place, so that a click or the keyboard's focus survives a refresh. */
function showList(latest) {
  const list = byId('list');
  while (list.children.length > latest.length) list.lastChild.remove();
  latest.forEach((estimate, i) => {
    if (i === list.children.length) {
      const link = add(add(list, 'li'), 'a');
      add(link, 'bdi');
      add(link, 'span');
    }
    const link = list.children[i].firstChild;
    const first = Panels.headline(estimate.state).marginal;
    link.href = linkTo(estimate.series);
    if (estimate.series === chosen()) link.setAttribute('aria-current', 'true');
    else link.removeAttribute('aria-current');
    link.firstChild.textContent = link.title = estimate.series;
    link.lastChild.textContent = estimate.lostTrack ? 'lost track' : first ? Format.number(first.mean, Format.digits(first)) : '';
    link.lastChild.className = estimate.lostTrack ? 'alarm' : '';
  });
}

function showHeading(name, last, transform, now) {
  byId('name').textContent = name ?? '';
  byId('badge').textContent = last?.lostTrack ? 'lost track' : last?.muted ? 'muted' : last?.status ?? '';
  byId('badge').className = last?.lostTrack || last?.status === 'outlier' ? 'alarm' : '';
  const {name: component, marginal: state, factor, unit} = Panels.headline(last?.state, transform);
  const rounded = value => Format.number(factor * value, Format.digits(state)) + unit;
  const facts = [
    [component, state && rounded(state.mean)],
    ['95% interval', state && `${rounded(state.lower)} to ${rounded(state.upper)}`],
    ['Monte Carlo error', state?.mcError && `± ${Format.number(factor * state.mcError, 2)}${unit}`],
    ['speed', last?.state?.speed && Format.number(last.state.speed.mean, 3)],
    ['course', last?.state?.course?.mean != null && `${Math.round(last.state.course.mean) % 360}°`],
    ['step', last?.step.toLocaleString()],
    ['last tick', now && Format.age(Date.parse(last?.time), now)],
    ['log-likelihood', last?.logLikelihood?.toLocaleString(undefined, {maximumFractionDigits: 1})],
    ...Object.entries(last?.parameters ?? {}).map(([key, value]) => [key, Format.number(value, 3)]),
  ];
  showFacts(byId('facts'), facts);
}

async function showSeries(name, now) {
  const {estimates, transform, events, forecast = []} = await source.read(name);
  showHeading(name, estimates.at(-1), transform, now);
  charts.show(name, [...estimates, ...forecast], transform, events);
  showRows(byId('own-events'), eventRows(events, false));
  byId('empty').hidden = estimates.length > 0;
}

async function load() {
  try {
    const choice = {search: byId('search').value, tag: byId('tag').value};
    const [latest, overview] = await Promise.all([source.list(choice), source.overview(choice)]);
    const name = chosen();
    byId('overview').hidden = name != null;
    byId('series').hidden = name == null;
    showList(latest);
    showTags(overview.totals.tags);
    if (name == null) showOverview(overview);
    else await showSeries(name, overview.totals.now);
    byId('status').textContent = !source.live ? `${source.note}; times in UTC`
      : `Live · committed estimates${latest.length === 200 ? ' · first 200 listed' : ''}`;
  } catch (error) {
    byId('status').textContent = `Not updating: ${error.message}`;
  }
}

// One load at a time, so that no estimate is added twice.
let loading = Promise.resolve();
const refresh = () => (loading = loading.then(load));

async function follow() {
  if (!document.hidden || !byId('status').textContent) await refresh();
  if (source.live) setTimeout(follow, 500);
}

byId('search').addEventListener('input', refresh);
byId('tag').addEventListener('change', refresh);
addEventListener('hashchange', refresh);
follow();

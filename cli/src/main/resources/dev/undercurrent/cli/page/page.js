'use strict';

/** Estimates from the running service. */
class LiveSource {
  static KEPT = 600;
  live = true;
  history = {name: null, after: 0, estimates: []};

  async fetch(path) {
    const response = await fetch(path);
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  list(search) {
    return this.fetch(`series?limit=200&search=${encodeURIComponent(search)}`);
  }

  async read(name) {
    const old = this.history.name === name ? this.history : {after: 0, estimates: []};
    const fresh = await this.fetch(`history?series=${encodeURIComponent(name)}&after=${old.after}`);
    // A restarted service counts from the start again.
    const kept = fresh.serial < old.after ? [] : old.estimates;
    const added = fresh.estimates.map((estimate, i) => ({...estimate, truth: fresh.truths[i]}));
    const all = kept.concat(added);
    const start = all.findLastIndex((estimate, i) => i > 0 && estimate.step <= all[i - 1].step);
    this.history = {name, after: fresh.serial < old.after ? 0 : fresh.serial, estimates: all.slice(Math.max(0, start)).slice(-LiveSource.KEPT)};
    return {estimates: this.history.estimates, transform: fresh.transform};
  }
}

/** Estimates that came with the page. */
class ReportSource {
  live = false;

  constructor(report) {
    this.note = report.note;
    this.series = new Map(report.series.map(each => [each.name, each]));
  }

  async list(search) {
    return [...this.series].filter(([name]) => name.toLowerCase().includes(search.toLowerCase()))
      .map(([name, {estimates}]) => ({...estimates.at(-1), series: name}));
  }

  async read(name) {
    return this.series.get(name) ?? {estimates: []};
  }
}

const byId = id => document.getElementById(id);
const source = byId('report') ? new ReportSource(JSON.parse(byId('report').textContent)) : new LiveSource();
const charts = new Charts(byId('charts'));
let firstSeen = null;

function add(parent, tag, text) {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text ?? '';
  return child;
}

function chosen() {
  return new URLSearchParams(location.hash.slice(1)).get('series') ?? firstSeen;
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
    link.href = `#${new URLSearchParams({series: estimate.series})}`;
    if (estimate.series === chosen()) link.setAttribute('aria-current', 'true');
    else link.removeAttribute('aria-current');
    link.firstChild.textContent = link.title = estimate.series;
    link.lastChild.textContent = estimate.lostTrack ? 'lost track' : first ? Charts.number(first.mean, Charts.digits(first)) : '';
    link.lastChild.className = estimate.lostTrack ? 'alarm' : '';
  });
}

function showFacts(name, last, transform) {
  byId('name').textContent = name ?? '';
  byId('badge').textContent = last?.lostTrack ? 'lost track' : last?.status ?? '';
  byId('badge').className = last?.lostTrack || last?.status === 'outlier' ? 'alarm' : '';
  const {name: component, marginal: state, factor, unit} = Panels.headline(last?.state, transform);
  const rounded = value => Charts.number(factor * value, Charts.digits(state)) + unit;
  const facts = [
    [component, state && rounded(state.mean)],
    ['95% interval', state && `${rounded(state.lower)} to ${rounded(state.upper)}`],
    ['Monte Carlo error', state?.mcError && `± ${Charts.number(factor * state.mcError, 2)}${unit}`],
    ['speed', last?.state?.speed && Charts.number(last.state.speed.mean, 3)],
    ['course', last?.state?.course?.mean != null && `${Math.round(last.state.course.mean) % 360}°`],
    ['step', last?.step.toLocaleString('en')],
    ['log-likelihood', last?.logLikelihood?.toFixed(1)],
    ...Object.entries(last?.parameters ?? {}).map(([key, value]) => [key, Charts.number(value, 3)]),
  ];
  byId('facts').replaceChildren();
  for (const [label, value] of facts.filter(fact => fact[1])) {
    const pair = add(byId('facts'), 'div');
    add(pair, 'dt', label);
    add(pair, 'dd', value);
  }
}

async function load() {
  try {
    const latest = await source.list(byId('search').value);
    firstSeen ??= latest[0]?.series;
    const name = chosen();
    const {estimates, transform} = name == null ? {estimates: []} : await source.read(name);
    showList(latest);
    showFacts(name, estimates.at(-1), transform);
    charts.show(name, estimates, transform);
    byId('empty').hidden = estimates.length > 0;
    byId('status').textContent = !source.live ? source.note
      : `Live · committed estimates${latest.length === 200 ? ' · first 200 shown' : ''}`;
  } catch (error) {
    byId('status').textContent = `Not updating: ${error.message}`;
  }
}

// One load at a time, so that no estimate is added twice.
let loading = Promise.resolve();
const refresh = () => (loading = loading.then(load));

async function follow() {
  if (!document.hidden || firstSeen == null) await refresh();
  if (source.live) setTimeout(follow, 500);
}

byId('search').addEventListener('input', refresh);
addEventListener('hashchange', refresh);
follow();

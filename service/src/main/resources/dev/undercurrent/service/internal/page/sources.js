'use strict';

/** Estimates from the running service. */
class LiveSource {
  static KEPT = 600;
  /** The rate of ticks is an average over this long. */
  static RATE_MILLIS = 10_000;
  live = true;
  counts = [];
  history = {name: null, after: 0, estimates: []};

  async fetch(path) {
    const response = await fetch(path);
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  list(choice) {
    return this.fetch(`series?${new URLSearchParams({...choice, limit: 200})}`);
  }

  async overview(choice) {
    const overview = await this.fetch(`overview?${new URLSearchParams(choice)}`);
    const {now, estimates} = overview.totals;
    this.counts = [...this.counts.filter(count => now - count.now < LiveSource.RATE_MILLIS && count.estimates <= estimates), {now, estimates}];
    const [first] = this.counts;
    return {...overview, rate: now > first.now ? 1000 * (estimates - first.estimates) / (now - first.now) : null};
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
    return {estimates: this.history.estimates, transform: fresh.transform, events: fresh.events};
  }
}

/** Estimates that came with the page. */
class ReportSource {
  live = false;

  constructor(report) {
    this.note = report.note;
    this.series = new Map(report.series.map(each => [each.name, each]));
  }

  static tagsOf(name) {
    return name.match(/\{(.*)\}$/s)?.[1].split(/(?<!\\),/) ?? [];
  }

  chosen({search, tag}) {
    return [...this.series.values()].filter(({name}) => name.toLowerCase().includes(search.toLowerCase()) && (!tag || ReportSource.tagsOf(name).includes(tag)));
  }

  static eventsOf({name, estimates}) {
    return estimates.filter(estimate => estimate.events)
      .flatMap(({step, time, events}) => Object.entries(events).map(([kind, message]) => ({series: name, step, time, kind, message}))).reverse();
  }

  async list(choice) {
    return this.chosen(choice).map(({name, estimates}) => ({...estimates.at(-1), series: name}));
  }

  async overview(choice) {
    const chosen = this.chosen(choice);
    const suspects = chosen.map(({name, estimates}) => ({
      latest: {...estimates.at(-1), series: name},
      surprise: estimates.reduce((most, estimate) => Math.max(most, estimate.surprise ?? 0), 0),
      incident: estimates.some(estimate => estimate.events || estimate.lostTrack),
    })).filter(each => each.incident || each.surprise > 0).sort((a, b) => b.incident - a.incident || b.surprise - a.surprise);
    const events = chosen.flatMap(ReportSource.eventsOf).sort((a, b) => Date.parse(b.time) - Date.parse(a.time) || b.step - a.step);
    const tags = [...new Set([...this.series.keys()].flatMap(ReportSource.tagsOf))].sort();
    return {totals: {series: this.series.size, chosen: chosen.length, tags, rejections: []}, suspects, events};
  }

  async read(name) {
    const series = this.series.get(name);
    return series ? {...series, events: ReportSource.eventsOf(series)} : {estimates: [], events: []};
  }
}

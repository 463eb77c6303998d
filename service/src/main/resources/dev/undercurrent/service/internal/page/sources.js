'use strict';

/** Estimates from the running service. */
class LiveSource {
  static KEPT = 600;
  static LISTED = 200;
  /** A service that has not answered in this time is taken to hang. Reading the topic may take longer. */
  static PATIENCE_MILLIS = 5000;
  static TOPIC_PATIENCE_MILLIS = 20_000;
  /** The rate of ticks is an average over this long. */
  static RATE_MILLIS = 10_000;
  /** A forecast is asked for again after this long, if the series has moved on. */
  static FORECAST_MILLIS = 2000;
  static LONGEST_FORECAST = 2000;
  live = true;
  counts = [];
  open = null;

  /** `changed` is called when something that was asked for in the background has come. */
  constructor(changed) {
    this.changed = changed;
  }

  async fetch(path, query, patience = LiveSource.PATIENCE_MILLIS) {
    const response = await fetch(`${path}?${new URLSearchParams(query)}`, {signal: AbortSignal.timeout(patience)});
    if (!response.ok) throw new Error(`it answers with HTTP ${response.status}`);
    return response.json();
  }

  list(choice) {
    return this.fetch('series', {...choice, limit: LiveSource.LISTED});
  }

  /** `rows` has the number of rows that are wanted of each table. */
  async overview(choice, rows) {
    const overview = await this.fetch('overview', {...choice, ...rows});
    const {now, estimates} = overview.totals;
    // Estimates that are read again after a restart are no new ticks.
    const earlier = overview.status.state === 'live' && this.wasLive ? this.counts : [];
    this.wasLive = overview.status.state === 'live';
    this.counts = [...earlier.filter(count => now - count.now < LiveSource.RATE_MILLIS && count.estimates <= estimates), {now, estimates}];
    const [first] = this.counts;
    return {...overview, rate: now > first.now ? 1000 * (estimates - first.estimates) / (now - first.now) : null};
  }

  /** The series' latest estimates, its events and incidents, and its forecast. */
  async read(name) {
    if (this.open?.name !== name) this.open = {name, after: 0, estimates: [], asked: {}};
    const {open} = this;
    let fresh = await this.fetch('history', {series: name, after: open.after});
    if (open.after > 0 && (fresh.serial < open.after || fresh.estimates[0]?.step <= open.estimates.at(-1)?.step)) {
      // The service has restarted, and counts from the start again.
      Object.assign(open, {estimates: [], asked: {}});
      fresh = await this.fetch('history', {series: name, after: 0});
    }
    const all = open.estimates.concat(fresh.estimates.map((estimate, i) => ({...estimate, truth: fresh.truths[i]})));
    const start = all.findLastIndex((estimate, i) => i > 0 && estimate.step <= all[i - 1].step);
    Object.assign(open, {after: fresh.serial, estimates: all.slice(Math.max(0, start)).slice(-LiveSource.KEPT)});
    this.fillFromTopic(open);
    return {...fresh, estimates: open.estimates, ...this.forecast(open, fresh.about)};
  }

  /** Asks for something in the background, unless that has been done under the same key. It returns the last answer. */
  ask(open, path, key, query, patience) {
    const last = open.asked[path];
    if (!last?.pending && last?.key !== key && !(Date.now() < last?.retryAt)) {
      const asking = open.asked[path] = {...last, pending: true};
      this.fetch(path, {series: open.name, ...query}, patience).catch(() => ({busy: true})).then(answer => {
        Object.assign(asking, answer.busy ? {retryAt: Date.now() + 1000} : {key, answer}, {pending: false});
        this.changed();
      });
    }
    return open.asked[path];
  }

  /** The service keeps a history only while it has room, so a short one is completed from the topic, once. */
  fillFromTopic(open) {
    const first = open.estimates[0]?.step;
    if (open.estimates.length >= LiveSource.KEPT || first === 0 || open.asked.past?.used) return;
    const asked = this.ask(open, 'past', 'latest', {}, LiveSource.TOPIC_PATIENCE_MILLIS);
    if (asked.key === 'latest') {
      asked.used = true;
      open.estimates = [...asked.answer.estimates.filter(estimate => !(estimate.step >= first)), ...open.estimates].slice(-LiveSource.KEPT);
    }
  }

  /** The estimates between two moments, in seconds, from the topic; null until they have come. */
  between(from, to) {
    const [first, last] = [from, to].map(seconds => new Date(1000 * seconds).toISOString());
    this.open.range ??= {name: this.open.name, asked: {}};
    const asked = this.ask(this.open.range, 'past', first + last, {from: first, to: last}, LiveSource.TOPIC_PATIENCE_MILLIS);
    return asked.key === first + last ? asked.answer : null;
  }

  /** It reaches a fifth of the chart ahead, or as far as the rule looks for a bound. */
  forecast(open, about) {
    const last = open.estimates.at(-1);
    if (!last) return {};
    const toBound = Math.ceil(about.bounds?.withinSeconds / Timeline.usualStep(open.estimates)) || 0;
    const steps = Math.min(LiveSource.LONGEST_FORECAST, Math.max(5, Math.round(open.estimates.length / 5), toBound));
    if (open.forecastStep !== last.step && !(Date.now() - open.forecastAt < LiveSource.FORECAST_MILLIS)) Object.assign(open, {forecastStep: last.step, forecastAt: Date.now()});
    // A refusal may pass, as when the broker comes back.
    const attempt = open.asked.fan?.answer?.reason ? Math.floor(Date.now() / LiveSource.FORECAST_MILLIS) : '';
    const {answer} = this.ask(open, 'fan', `${open.forecastStep} ${steps > 5} ${attempt}`, {steps});
    const rows = new Map();
    for (const {ahead, time, mean, lower, upper} of answer?.lines ?? []) {
      if (!rows.has(ahead)) rows.set(ahead, {step: last.step + ahead, time, future: {state: {}, observed: []}});
      rows.get(ahead).future.observed.push({mean, lower, upper});
    }
    // Ticks may have come since the forecast was made.
    return {forecast: [...rows.values()].filter(row => !(Date.parse(row.time) <= Date.parse(last.time))), noForecast: answer?.reason};
  }
}

/** Estimates that came with the page. */
class ReportSource {
  live = false;

  constructor(report) {
    this.report = report;
    this.series = new Map(report.series.map(each => [each.name, each]));
    // A closed incident's record has the step at which it closed. Without times, only its event says where it began.
    for (const {incidents, events} of report.series) {
      incidents.filter(incident => !incident.startedAt).forEach(incident => (incident.step = events.findLast(event => event.incident === incident.id)?.step ?? incident.step));
    }
  }

  chosen(choice) {
    const matches = Search.of(choice);
    return this.report.series.filter(({name}) => matches(name));
  }

  static latest({name, estimates}) {
    return {...estimates.at(-1), series: name};
  }

  async list(choice) {
    return this.chosen(choice).map(ReportSource.latest);
  }

  async overview(choice, rows) {
    const chosen = this.chosen(choice);
    const newest = time => (a, b) => Date.parse(b[time]) - Date.parse(a[time]) || b.step - a.step;
    const suspects = chosen.map(each => ({latest: ReportSource.latest(each), surprise: each.surprise, incident: each.troubled}))
      .sort((a, b) => b.incident - a.incident || b.surprise - a.surprise);
    const events = chosen.flatMap(each => each.events).sort(newest('time'));
    const incidents = chosen.flatMap(each => each.incidents);
    const open = incidents.filter(each => each.state === 'open').sort((a, b) => (b.severity === 'critical') - (a.severity === 'critical') || newest('startedAt')(a, b));
    const closed = incidents.filter(each => each.state !== 'open').sort(newest('endedAt'));
    const {leftOut, rejections, zone, source, listsIncidents, openIncidents} = this.report;
    const openLeftOut = openIncidents - this.report.series.flatMap(each => each.incidents).filter(each => each.state === 'open').length;
    const totals = {
      series: this.series.size, chosen: chosen.length, leftOut, rejections, ...Search.tags([...this.series.keys()]),
      events: events.length, eventsCut: chosen.some(each => each.eventCount > each.events.length), openIncidents: listsIncidents ? open.length : null, openLeftOut, closedIncidents: closed.length,
    };
    return {totals, zone, status: {state: 'report', source}, suspects, events: events.slice(0, rows.events), incidents: open.slice(0, rows.incidents), closed: closed.slice(0, rows.closed)};
  }

  async read(name) {
    return this.series.get(name) ?? {estimates: [], events: [], incidents: [], about: {}};
  }
}

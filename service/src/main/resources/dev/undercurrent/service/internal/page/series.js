'use strict';

/** One series' page: its facts, charts, incidents and events. */
class SeriesPage {
  static ROWS = 20;
  eventRows = SeriesPage.ROWS;

  constructor(source, refresh) {
    this.source = source;
    this.zoom = new Zoom(byId('charts'));
    this.charts = new Charts(byId('charts'), this.zoom);
    byId('own-events').closest('section').querySelector('.more button').addEventListener('click', () => {
      this.eventRows *= 4;
      refresh();
    });
  }

  /** Returns whether its tables have been held still. */
  async show(name, address, now, asked) {
    const series = await this.source.read(name);
    // A silent series is drawn up to the present, so that its silence shows.
    const silent = now && series.incidents.some(({kind, state}) => kind === 'silent' && state === 'open');
    const recent = new Timeline(series.estimates, silent ? [] : series.forecast, silent ? now / 1000 : undefined);
    const zoomed = recent.range(address);
    const {timeline, past} = this.timelineFor(recent, zoomed);
    const range = zoomed ?? (recent.x.length > 1 ? [recent.x[0], Math.max(recent.x.at(-1), recent.now)] : [recent.last - 1, recent.last + 1]);
    const blame = SeriesPage.blameIn(series.incidents, timeline, range);
    const crossing = SeriesPage.crossing(series, recent);
    SeriesPage.showHeading(name, series, now, blame, crossing, recent);
    say('series-note', SeriesPage.notes(series, past, timeline, zoomed).filter(Boolean).join(' '));
    byId('zoom').hidden = byId('charts').hidden = series.estimates.length === 0;
    this.zoom.show(timeline, range, Boolean(zoomed), this.source.live);
    if (!this.zoom.dragging && series.estimates.length > 0) {
      this.charts.show({name, timeline, range, panels: new Panels(timeline.rows, series.about, blame).all(), marks: new Marks(timeline, {...series, crossing})});
    }
    const held = !asked && this.source.live && inUse('#series section > table');
    if (!held) this.showTables(series);
    return held;
  }

  /** A zoom to before the recent estimates needs those of that time from the topic. `past` is null while they are being read. */
  timelineFor(recent, zoomed) {
    if (!zoomed || !this.source.live || !recent.timed || zoomed[0] >= recent.x[0] || recent.rows[0].step === 0) return {timeline: recent};
    const past = this.source.between(...zoomed);
    const older = past?.estimates.filter(estimate => Date.parse(estimate.time) / 1000 < recent.x[0]) ?? [];
    const [estimates, forecast] = [recent.rows.filter(row => row.status), recent.rows.filter(row => row.future)];
    return {timeline: older.length > 0 ? new Timeline([...older, ...estimates], forecast) : recent, past};
  }

  static notes({estimates, incidents, stride, late, noForecast}, past, timeline, zoomed) {
    const run = past?.stride ?? stride;
    return [
      estimates.length === 0 && 'There are no estimates of this series.',
      past === null && 'Reading that time from the topic of estimates.',
      past?.cut && 'The topic is too busy to read all of that time: zoom in for the rest.',
      past !== null && zoomed && !past?.cut && !timeline.x.some(x => x >= zoomed[0] && x <= zoomed[1]) && 'There are no estimates of that time.',
      run > 1 && `Of every ${run.toLocaleString()} ticks, the highest and the lowest are drawn.`,
      late && 'The report began to follow this series at its first event, so its earlier ticks are not drawn.',
      estimates.length > 0 && !estimates.some(estimate => estimate.state) && 'No tick of this series has had a usable value.',
      incidents.some(({kind, state}) => kind === 'anomaly' && state === 'open') && timeline.rows.at(-1)?.future && 'The forecast does not know how the open incident will end, so trust it less than its band says.',
      noForecast && `There is no forecast: ${noForecast}.`,
    ];
  }

  /** The blame of the latest incident in view that has any. */
  static blameIn(incidents, timeline, [from, to]) {
    const inView = ({state, startedAt, endedAt}) => !(timeline.place(startedAt) > to) && (state === 'open' || !(timeline.place(endedAt) < from));
    return incidents.filter(incident => incident.blame && inView(incident)).sort((a, b) => b.step - a.step)[0]?.blame ?? [];
  }

  /** Where the forecast first passes a bound that the series is still within. */
  static crossing({about: {bounds, readings}, estimates, events, incidents}, timeline) {
    const side = value => value > bounds.above ? 'above' : value < bounds.below ? 'below' : null;
    const now = bounds && estimates.at(-1)?.state?.[bounds.component]?.mean;
    if (now == null || side(now)) return null;
    const ahead = ({future}) => (future?.state[bounds.component] ?? future?.observed[readings.indexOf(bounds.component)])?.mean;
    const index = timeline.rows.findIndex(row => side(ahead(row)));
    if (index >= 0) return {x: timeline.x[index], bound: bounds[side(ahead(timeline.rows[index]))]};
    // The crossing may lie beyond the chart, or be that of a component which the forecast's lines lack.
    const warning = incidents.some(({kind, state}) => kind === 'will-cross' && state === 'open') && events.find(event => event.expectedAt);
    const nearest = [bounds.above, bounds.below].filter(bound => bound != null).sort((a, b) => Math.abs(a - now) - Math.abs(b - now))[0];
    return warning ? {x: timeline.place(warning.expectedAt), bound: nearest} : null;
  }

  static showHeading(name, {estimates, about, incidents}, now, blame, crossing, timeline) {
    const last = estimates.at(-1);
    const open = incidents.find(incident => incident.state === 'open');
    setText(byId('name'), name);
    setText(byId('badge'), open ? [open.severity, open.kind].filter(Boolean).join(' ') : last?.lostTrack ? 'lost track' : last?.muted ? 'muted' : last?.status ?? '');
    byId('badge').className = open || last?.lostTrack || last?.status === 'outlier' ? 'alarm' : '';
    const {name: component, marginal: state, factor, unit} = Panels.headline(last?.state, about.transform);
    const rounded = value => Format.number(factor * value, Format.digits(state)) + unit;
    showFacts(byId('facts'), [
      [component, state && rounded(state.mean)],
      ['95% interval', state && `${rounded(state.lower)} to ${rounded(state.upper)}`],
      ['most to blame', blame[0] && `${blame[0].name} (${Math.round(100 * blame[0].share)}%)`],
      [`expected to cross ${Format.number(crossing?.bound, 12)}`, crossing && (timeline.timed ? Format.time(1000 * Math.round(crossing.x), timeline.dates) : `step ${crossing.x}`)],
      ['Monte Carlo error', state?.mcError && `± ${Format.number(factor * state.mcError, 2)}${unit}`],
      ['speed', component !== 'speed' && last?.state?.speed && Format.number(last.state.speed.mean, 3)],
      ['course', last?.state?.course?.mean != null && `${Math.round(last.state.course.mean) % 360}°`],
      ['step', last?.step.toLocaleString()],
      ['last tick', now && Format.age(Date.parse(last?.time), now)],
      ['log-likelihood', last?.logLikelihood?.toLocaleString(undefined, {maximumFractionDigits: 1})],
      ...Object.entries(last?.parameters ?? {}).map(([key, value]) => [key, Format.number(value, 3)]),
    ]);
  }

  showTables({incidents, incidentCount, events, eventCount}) {
    showRows(byId('own-incidents'), incidentRows(incidents.toSorted((a, b) => (b.state === 'open') - (a.state === 'open') || b.step - a.step), false));
    say('own-incidents-cut', incidentCount > incidents.length && `These are the latest ${incidents.length} of ${incidentCount.toLocaleString()}.`);
    const shown = events.slice(0, this.eventRows);
    showRows(byId('own-events'), eventRows(shown, false));
    showCount(byId('own-events'), shown.length, events.length);
    say('own-events-cut', eventCount > events.length && `The series has had ${eventCount.toLocaleString()} events, of which the latest ${events.length.toLocaleString()} are kept.`);
  }
}

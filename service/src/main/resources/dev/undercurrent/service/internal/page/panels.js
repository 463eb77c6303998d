'use strict';

/** Decides which charts a series' estimates get, and the lines of each. */
class Panels {
  static REGIME_COLOURS = ['#3b6fd4', '#35a3c9', '#4fb88a', '#c9c24a', '#eb9a3c', '#e2603f', '#b8365f'];
  static MEMBER_COLOURS = ['--estimate', '--smoothed', '#2a9d74', '#9b59d0', '#0aa2c0', '#8c6d46'];
  static UNITS = {log: 'the natural logarithm of the value', difference: 'the change from one tick to the next', 'log-return': 'log-returns', angle: 'degrees'};

  /** `about` is what the rule says of the series, and `blame` that of the incident in view. */
  constructor(estimates, about, blame = []) {
    this.estimates = estimates;
    this.about = about;
    this.blame = blame;
    this.transform = about.transform;
    this.components = Object.keys(estimates.findLast(estimate => estimate.state)?.state ?? {});
    this.observations = this.longest(estimate => estimate.observed);
    this.smoothed = new Map(estimates.filter(e => e.smoothed).map(e => [e.smoothed.step, e.smoothed.state]));
  }

  /** The component that says most about a state, with the factor and the unit to show it in. */
  static headline(state, transform) {
    const name = state?.volatility && state.logVariance ? 'volatility' : Object.keys(state ?? {})[0];
    return {name, marginal: state?.[name], ...Panels.unitOf(name, transform)};
  }

  /** A log-return is a fraction, so its volatility reads best as a percentage. */
  static unitOf(component, transform) {
    return component === 'volatility' && transform === 'log-return' ? {factor: 100, unit: '%'} : {factor: 1, unit: ''};
  }

  /** The same direction, within half a turn of another. */
  static beside(angle, other) {
    return angle == null || other == null ? angle : angle + 360 * Math.round((other - angle) / 360);
  }

  all() {
    const readings = this.about.readings ?? [];
    const first = Panels.headline(this.estimates.findLast(estimate => estimate.state)?.state).name;
    const rank = panel => this.shareOf(panel.title) + (panel.title === first ? 1e-9 : 0);
    const panels = this.components.map((name, c) => this.component(name, c, readings.indexOf(name))).sort((a, b) => rank(b) - rank(a));
    panels.forEach((panel, i) => panel.height = i === 0 && this.observations < 2 ? 300 : 190);
    for (let index = 0; index < this.observations; index++) {
      if (!this.components.includes(readings[index])) panels.push(this.observation(index));
    }
    if (this.observations > 1 && !this.components.includes('speed')) panels.unshift(this.together());
    if (this.longest(estimate => estimate.regimes) > 1) panels.push(this.regimes());
    panels.push(...Object.keys(this.estimates.findLast(estimate => estimate.posterior)?.posterior ?? {}).map(name => this.parameter(name)));
    if (this.estimates.some(estimate => estimate.ess)) {
      panels.push({title: 'Effective particles', height: 130, fromZero: true, lines: [this.line('ESS', '--estimate', e => e.ess, {width: 1})]});
    }
    return panels;
  }

  nameOf(index) {
    return this.about.readings?.[index] || this.about.values?.[index] || `value ${index}`;
  }

  shareOf(name) {
    return this.blame.find(each => each.name === name)?.share ?? 0;
  }

  /** What the model's numbers are, if a transform has made them something other than the values. */
  units() {
    const what = this.transform === 'rate' ? `the counter's increase in each ${this.about.interval ?? 'tick'}` : Panels.UNITS[this.transform];
    return what && `Shown as ${what}.`;
  }

  observation(index) {
    return {
      title: this.observations > 1 ? `Observations of ${this.nameOf(index)}` : 'Observations',
      note: this.units(),
      height: 150,
      lines: Panels.present([...this.expected(index), ...this.observed(index), ...this.forecast(future => future.observed[index])]),
    };
  }

  /** A group's members on one chart. Each is scaled to its own spread, so one that leaves the others stands out. */
  together() {
    const lines = [...Array(this.observations).keys()].map(index => {
      const values = this.estimates.map(estimate => estimate.observed?.[index]).filter(value => value != null).sort((a, b) => a - b);
      const [low, middle, high] = [0.16, 0.5, 0.84].map(share => values[Math.floor(share * values.length)]);
      const spread = (high - low) / 2 || 1;
      const blamed = this.blame[0]?.name === this.nameOf(index);
      return this.line(this.nameOf(index), blamed ? '--alarm' : Panels.MEMBER_COLOURS[index % Panels.MEMBER_COLOURS.length],
        e => e.observed?.[index] == null ? null : (e.observed[index] - middle) / spread, {width: blamed ? 2 : 1, shown: i => this.estimates[i].observed[index]});
    });
    return {title: 'Members together', note: 'Each is shown in standard deviations from its own median.', height: 220, lines};
  }

  longest(read) {
    return this.estimates.reduce((most, estimate) => Math.max(most, read(estimate)?.length ?? 0), 0);
  }

  line(label, colour, read, options) {
    return {label, colour, values: this.estimates.map((estimate, i) => read(estimate, i) ?? null), ...options};
  }

  static present(lines) {
    return lines.filter(each => each.keep || each.values.some(value => value != null));
  }

  band(label, colour, upper, lower) {
    return [
      this.line(`${label} up to`, colour, upper, {width: 0, keep: true, readout: true, fillsDown: true, edge: true}),
      this.line('from', colour, lower, {width: 0, keep: true, readout: true, edge: true}),
    ];
  }

  /** The band in which each observation was expected, if the estimates have one. */
  expected(index, shown = value => value) {
    const part = key => (e, i) => shown(e.expected?.[index]?.[key], i);
    return this.estimates.some(estimate => estimate.expected?.[index]) ? this.band('expected', '--expected', part('upper'), part('lower')) : [];
  }

  /** The band and the mean of the rows that follow the estimates, if there are any. */
  forecast(read, shown = value => value) {
    const part = key => (e, i) => e.future && shown(read(e.future)?.[key], i);
    const last = this.estimates.at(-1)?.future;
    return last && read(last)
      ? [...this.band('forecast', '--forecast-band', part('upper'), part('lower')), this.line('forecast', '--forecast', part('mean'), {width: 2, ahead: true})]
      : [];
  }

  observed(index, shown = value => value) {
    return [
      this.line('observed', '--observed', (e, i) => e.status === 'outlier' ? null : shown(e.observed?.[index], i), {dots: this.estimates.length > 2000 ? 2 : 3.5, reading: true}),
      this.line('outlier', '--alarm', (e, i) => e.status === 'outlier' ? shown(e.observed?.[index], i) : null, {dots: 7, unscaled: true}),
    ];
  }

  /** `index` is that of the value which is a reading of the component, or -1. */
  component(name, c, index) {
    const withObservations = index >= 0;
    const marginals = this.estimates.map(estimate => estimate.state?.[name]);
    const {factor, unit} = Panels.unitOf(name, this.transform);
    // An angle is drawn without its jumps from 359 to 0.
    const angle = name === 'lon' || name === 'course' || (this.transform === 'angle' && withObservations);
    let last = null;
    const centres = marginals.map((marginal, i) => last = Panels.beside((marginal ?? this.estimates[i].future?.state[name])?.mean, last) ?? last);
    const shown = (value, i) => value == null ? null : factor * (angle ? Panels.beside(value, centres[i]) : value);
    const part = key => (e, i) => shown(marginals[i]?.[key], i);
    return {
      title: name,
      unit,
      note: this.shareOf(name) > 0 ? `${Math.round(100 * this.shareOf(name))}% of the blame.` : withObservations ? this.units() : undefined,
      bounds: this.about.bounds?.component === name ? [this.about.bounds.above, this.about.bounds.below].filter(bound => bound != null).map(bound => factor * bound) : [],
      angle: angle && name !== 'lon',
      lines: Panels.present([
        ...(withObservations ? this.expected(index, shown) : []),
        ...this.band('95%', '--band', part('upper'), part('lower')),
        ...(withObservations ? this.observed(index, shown) : []),
        this.line('hidden truth', '--truth', (e, i) => shown(e.truth?.[c], i), {width: 1, dash: [4, 3]}),
        this.line('smoothed', '--smoothed', (e, i) => marginals[i] && shown(this.smoothed.get(e.step)?.[name]?.mean ?? e.hindsight?.[c], i), {width: 1.5}),
        this.line('estimate', '--estimate', part('mean'), {width: this.estimates.length > 2000 ? 1 : 2}),
        ...this.forecast(future => withObservations ? future.observed[index] : future.state[name], shown),
      ]),
    };
  }

  parameter(name) {
    const marginals = this.estimates.map(estimate => estimate.posterior?.[name]);
    const part = key => (e, i) => marginals[i]?.[key];
    return {
      title: `Parameter ${name}`,
      height: 150,
      lines: [...this.band('95%', '--band', part('upper'), part('lower')), this.line('mean', '--estimate', part('mean'), {width: 1.5})],
    };
  }

  regimes() {
    const count = this.longest(estimate => estimate.regimes);
    const colour = k => Panels.REGIME_COLOURS[Math.round(k * (Panels.REGIME_COLOURS.length - 1) / (count - 1))];
    // Stacked, and drawn from the top down, so that each fill covers the part that belongs to those below it.
    const stacked = k => this.line(`regime ${k}`, colour(k), e => e.regimes?.slice(0, k + 1).reduce((a, b) => a + b, 0),
      {width: 0, filled: true, shown: i => this.estimates[i]?.regimes?.[k]});
    return {title: 'Regime probabilities', height: 140, range: [0, 1], lines: [...Array(count).keys()].reverse().map(stacked)};
  }
}

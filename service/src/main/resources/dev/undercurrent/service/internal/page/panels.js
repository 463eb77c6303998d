'use strict';

/** Decides which charts a series' estimates get, and the lines of each. */
class Panels {
  static REGIME_COLOURS = ['#3b6fd4', '#35a3c9', '#4fb88a', '#c9c24a', '#eb9a3c', '#e2603f', '#b8365f'];
  /** Components in the observations' own units, which share a chart with them. */
  static OBSERVED_DIRECTLY = ['level', 'signal'];
  /** The first intervals of a wide prior would flatten the rest. Those over this many times the usual width are left out. */
  static WIDEST = 10;

  constructor(estimates, transform) {
    this.estimates = estimates;
    this.transform = transform;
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
    const shared = this.components.includes('speed') || (this.observations === 1 && Panels.OBSERVED_DIRECTLY.includes(this.components[0]));
    const first = Panels.headline(this.estimates.findLast(estimate => estimate.state)?.state).name;
    const panels = this.components.map((name, c) => this.component(name, c, shared && c < this.observations))
      .sort((a, b) => (b.title === first) - (a.title === first));
    panels.forEach((panel, i) => panel.height = i === 0 && this.observations < 2 ? 300 : 190);
    for (let index = 0; index < this.observations && !shared; index++) {
      panels.push({title: this.observations > 1 ? `Observation ${index}` : 'Observations', height: 150, lines: Panels.present([...this.expected(index), ...this.observed(index), ...this.forecast(future => future.observed[index])])});
    }
    if (this.longest(estimate => estimate.regimes) > 1) panels.push(this.regimes());
    panels.push(...Object.keys(this.estimates.findLast(estimate => estimate.posterior)?.posterior ?? {}).map(name => this.parameter(name)));
    if (this.estimates.some(estimate => estimate.ess)) {
      panels.push({title: 'Effective particles', height: 130, fromZero: true, lines: [this.line('ESS', '--estimate', e => e.ess, {width: 1})]});
    }
    return panels;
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
      this.line(`${label} up to`, colour, upper, {width: 0, keep: true, readout: true, fillsDown: true}),
      this.line('from', colour, lower, {width: 0, keep: true, readout: true}),
    ];
  }

  /** The band in which each observation was expected, if the estimates have one. */
  expected(index, shown = value => value) {
    const marginals = Panels.settled(this.estimates.map(estimate => estimate.expected?.[index]));
    const part = key => (e, i) => shown(marginals[i]?.[key], i);
    return marginals.some(Boolean) ? this.band('expected', '--expected', part('upper'), part('lower')) : [];
  }

  /** The band and the mean of the rows that follow the estimates in a forecast's report, if there are any. */
  forecast(read, shown = value => value) {
    const part = key => (e, i) => e.future && shown(read(e.future)?.[key], i);
    return this.estimates.at(-1)?.future
      ? [...this.band('forecast', '--forecast-band', part('upper'), part('lower')), this.line('forecast', '--forecast', part('mean'), {width: 2})]
      : [];
  }

  observed(index, shown = value => value) {
    return [
      this.line('observed', '--observed', (e, i) => e.status === 'outlier' ? null : shown(e.observed?.[index], i), {dots: this.estimates.length > 2000 ? 2 : 3.5}),
      this.line('outlier', '--alarm', (e, i) => e.status === 'outlier' ? shown(e.observed?.[index], i) : null, {dots: 7, unscaled: true}),
    ];
  }

  component(name, c, withObservations) {
    const marginals = Panels.settled(this.estimates.map(estimate => estimate.state?.[name]));
    const {factor, unit} = Panels.unitOf(name, this.transform);
    // An angle is drawn without its jumps from 359 to 0.
    const angle = name === 'lon' || name === 'course' || (this.transform === 'angle' && Panels.OBSERVED_DIRECTLY.includes(name));
    let last = null;
    const centres = marginals.map((marginal, i) => last = Panels.beside((marginal ?? this.estimates[i].future?.state[name])?.mean, last) ?? last);
    const shown = (value, i) => value == null ? null : factor * (angle ? Panels.beside(value, centres[i]) : value);
    const part = key => (e, i) => shown(marginals[i]?.[key], i);
    return {
      title: name,
      unit,
      digits: name === 'lat' || name === 'lon' ? 9 : 6,
      angle: angle && name !== 'lon',
      lines: Panels.present([
        ...(withObservations ? this.expected(c, shown) : []),
        ...this.band('95%', '--band', part('upper'), part('lower')),
        ...(withObservations ? this.observed(c, shown) : []),
        this.line('hidden truth', '--truth', (e, i) => shown(e.truth?.[c], i), {width: 1, dash: [4, 3]}),
        this.line('smoothed', '--smoothed', (e, i) => marginals[i] && shown(this.smoothed.get(e.step)?.[name]?.mean ?? e.hindsight?.[c], i), {width: 1.5}),
        this.line('estimate', '--estimate', part('mean'), {width: this.estimates.length > 2000 ? 1 : 2}),
        ...this.forecast(future => withObservations ? future.observed[c] : future.state[name], shown),
      ]),
    };
  }

  parameter(name) {
    const marginals = Panels.settled(this.estimates.map(estimate => estimate.posterior?.[name]));
    const part = key => (e, i) => marginals[i]?.[key];
    return {
      title: `Parameter ${name}`,
      height: 150,
      lines: [...this.band('95%', '--band', part('upper'), part('lower')), this.line('mean', '--estimate', part('mean'), {width: 1.5})],
    };
  }

  /** The marginals without those at the start that are still about as wide as a diffuse prior. */
  static settled(marginals) {
    const width = marginal => marginal?.upper - marginal?.lower;
    const widths = marginals.map(width).filter(each => each > 0).sort((a, b) => a - b);
    const limit = Panels.WIDEST * widths[Math.floor(widths.length / 2)];
    const start = marginals.findIndex(marginal => marginal && !(width(marginal) > limit));
    return marginals.map((marginal, i) => i < start ? undefined : marginal);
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

'use strict';

/** The charts of one series. Everything that a user wrote reaches the page through textContent alone. */
class Charts {
  static REGIME_COLOURS = ['#3b6fd4', '#35a3c9', '#4fb88a', '#c9c24a', '#eb9a3c', '#e2603f', '#b8365f'];
  /** Components in the observations' own units, which share a chart with them. */
  static OBSERVED_DIRECTLY = ['level', 'signal'];

  constructor(container) {
    this.container = container;
    this.plots = [];
    this.shape = '';
    new ResizeObserver(() => this.plots.forEach(plot => plot.setSize({width: this.width(), height: plot.height})))
      .observe(container);
  }

  static number(value, digits = 4) {
    return value == null ? '–' : String(Number(value.toPrecision(digits)));
  }

  /** Enough digits to show a hundredth of the interval, however large the mean. */
  static digits({mean, lower, upper}) {
    return Math.min(15, Math.max(3, Math.ceil(2 + Math.log10(Math.abs(mean) / (upper - lower)) || 0)));
  }

  width() {
    return Math.max(200, this.container.clientWidth - 30);
  }

  show(name, estimates) {
    const times = estimates.map(estimate => Date.parse(estimate.time) / 1000);
    const timed = times.every((time, i) => i === 0 ? time === time : time >= times[i - 1]) && times.at(-1) > times[0];
    const x = timed ? times : estimates.map(estimate => estimate.step);
    const panels = Charts.panels(estimates);
    const shape = JSON.stringify([name, timed, panels.map(panel => [panel.title, panel.lines.map(line => line.label)])]);
    if (shape !== this.shape) {
      this.shape = shape;
      this.plots.forEach(plot => plot.destroy());
      this.container.replaceChildren();
      this.plots = panels.map(panel => this.create(panel, timed));
    }
    panels.forEach((panel, i) => {
      const plot = this.plots[i];
      // A zoomed chart keeps its view while data arrives; a double click lets it follow again.
      const zoomed = plot.data[0].length > 1 && (plot.scales.x.min > plot.data[0][0] || plot.scales.x.max < plot.data[0].at(-1));
      if (!zoomed) plot.setData([x, ...panel.lines.map(line => line.values)]);
    });
  }

  static panels(estimates) {
    const column = read => estimates.map(estimate => read(estimate) ?? null);
    const line = (label, colour, read, options) => ({label, colour, values: column(read), ...options});
    const present = lines => lines.filter(each => each.keep || each.values.some(value => value != null));
    const widest = read => estimates.reduce((most, estimate) => Math.max(most, read(estimate)?.length ?? 0), 0);
    const components = Object.keys(estimates.findLast(estimate => estimate.state)?.state ?? {});
    const observations = widest(estimate => estimate.observed);
    const smoothed = new Map(estimates.filter(e => e.smoothed).map(e => [e.smoothed.step, e.smoothed.state]));
    const observed = index => [
      line('observed', '--observed', e => e.status === 'outlier' ? null : e.observed?.[index], {dots: estimates.length > 2000 ? 2 : 3.5}),
      line('outlier', '--alarm', e => e.status === 'outlier' ? e.observed?.[index] : null, {dots: 7, unscaled: true}),
    ];
    const shared = observations === 1 && Charts.OBSERVED_DIRECTLY.includes(components[0]);

    const panels = components.map((component, c) => ({
      title: component,
      height: c === 0 ? 300 : 190,
      band: true,
      lines: present([
        line('97.5%', '--band', e => e.state?.[component]?.upper, {width: 0, keep: true}),
        line('2.5%', '--band', e => e.state?.[component]?.lower, {width: 0, keep: true}),
        ...(shared && c === 0 ? observed(0) : []),
        line('hidden truth', '--truth', e => e.truth?.[c], {width: 1, dash: [4, 3]}),
        line('smoothed', '--smoothed', e => smoothed.get(e.step)?.[component]?.mean ?? e.hindsight?.[c], {width: 1.5}),
        line('estimate', '--estimate', e => e.state?.[component]?.mean, {width: estimates.length > 2000 ? 1 : 2}),
      ]),
    }));
    for (let index = 0; index < observations && !shared; index++) {
      panels.push({title: observations > 1 ? `Observation ${index}` : 'Observations', height: 150, lines: present(observed(index))});
    }
    const regimes = widest(estimate => estimate.regimes);
    if (regimes > 1) {
      const colour = k => Charts.REGIME_COLOURS[Math.round(k * (Charts.REGIME_COLOURS.length - 1) / (regimes - 1))];
      // Stacked, and drawn from the top down, so that each fill covers the part that belongs to those below it.
      const stacked = k => line(`regime ${k}`, colour(k), e => e.regimes?.slice(0, k + 1).reduce((a, b) => a + b, 0),
        {width: 0, filled: true, shown: i => estimates[i]?.regimes?.[k]});
      panels.push({title: 'Regime probabilities', height: 140, range: [0, 1], lines: [...Array(regimes).keys()].reverse().map(stacked)});
    }
    if (estimates.some(estimate => estimate.ess)) {
      panels.push({title: 'Effective particles', height: 130, fromZero: true, lines: [line('ESS', '--estimate', e => e.ess, {width: 1})]});
    }
    return panels;
  }

  create(panel, timed) {
    const style = getComputedStyle(document.documentElement);
    const colour = name => name.startsWith('--') ? style.getPropertyValue(name).trim() : name;
    const axis = {stroke: colour('--muted'), grid: {stroke: colour('--line'), width: 1}, ticks: {show: false}, font: '11px system-ui, sans-serif'};
    const section = this.container.appendChild(document.createElement('section'));
    section.appendChild(document.createElement('h3')).textContent = panel.title;
    const utc = seconds => new Date(seconds * 1000).toISOString().replace('T', ' ').replace(/(\.000)?Z/, '');
    return new uPlot({
      width: this.width(),
      height: panel.height,
      tzDate: seconds => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
      cursor: {sync: {key: 'series'}, y: false, points: {show: false}},
      scales: {x: {time: timed}, y: panel.range ? {range: panel.range} : panel.fromZero ? {range: (plot, min, max) => [0, max]} : {}},
      axes: [{...axis, size: 36, space: 70}, {...axis, size: 74, space: 26, values: (plot, ticks) => ticks.map(tick => Charts.number(tick, 12))}],
      bands: panel.band ? [{series: [1, 2], fill: colour('--band')}] : [],
      hooks: {draw: [plot => Charts.pinOutliers(plot, panel, colour('--alarm'))]},
      series: [
        {label: timed ? 'UTC' : 'step', class: 'readout', value: (plot, value) => value == null ? '' : timed ? utc(value) : value},
        ...panel.lines.map(line => ({
          label: line.label,
          stroke: colour(line.colour),
          width: line.width,
          dash: line.dash,
          auto: !line.unscaled,
          fill: line.filled ? colour(line.colour) : undefined,
          ...(line.dots ? {paths: () => null} : {}),
          points: {show: Boolean(line.dots), size: line.dots, width: 0, fill: colour(line.colour)},
          class: line.width === 0 && line.keep ? 'readout' : undefined,
          value: (plot, value, series, i) => value == null ? '' : Charts.number(line.shown ? line.shown(i) : value, 6),
        })),
      ],
    }, [[], ...panel.lines.map(() => [])], section);
  }

  /** Outliers don't stretch the scale, so those beyond it are marked at its edge. */
  static pinOutliers(plot, panel, colour) {
    const values = plot.data[1 + panel.lines.findIndex(line => line.unscaled)];
    if (values === plot.data[0]) return;
    const {ctx, bbox, scales} = plot;
    const size = 5 * devicePixelRatio;
    ctx.fillStyle = colour;
    values.forEach((value, i) => {
      const side = value == null ? 0 : value > scales.y.max ? 1 : value < scales.y.min ? -1 : 0;
      if (side === 0 || plot.data[0][i] < scales.x.min || plot.data[0][i] > scales.x.max) return;
      const x = plot.valToPos(plot.data[0][i], 'x', true);
      const y = side > 0 ? bbox.top : bbox.top + bbox.height;
      ctx.fill(new Path2D(`M${x} ${y}l${size} ${1.6 * side * size}h${-2 * size}z`));
    });
  }
}

'use strict';

/** The charts of one series. */
class Charts {
  /** Distances between the marks on an axis of degrees. */
  static ANGLE_TICKS = [0.01, 0.1, 1, 2, 5, 10, 30, 45, 90, 180, 360, 3600, 36_000, 360_000];

  constructor(container) {
    this.container = container;
    this.plots = [];
    this.shape = '';
    this.marks = [];
    new ResizeObserver(() => {
      this.plots.forEach(plot => plot.setSize({width: this.width(), height: plot.height}));
      this.track?.draw(this.canvas, this.width());
    }).observe(container);
  }

  width() {
    return Math.max(200, this.container.clientWidth - 30);
  }

  show(name, estimates, transform, events) {
    const times = estimates.map(estimate => Date.parse(estimate.time) / 1000);
    const timed = times.every((time, i) => i === 0 ? time === time : time >= times[i - 1]) && times.at(-1) > times[0];
    const x = timed ? times : estimates.map(estimate => estimate.step);
    const steps = new Set(events.map(event => event.step));
    this.marks = x.filter((_, i) => steps.has(estimates[i].step));
    const panels = new Panels(estimates, transform).all();
    const track = Track.of(estimates);
    const shape = JSON.stringify([name, timed, Boolean(track), panels.map(panel => [panel.title, panel.lines.map(line => line.label)])]);
    if (shape !== this.shape) {
      this.shape = shape;
      this.plots.forEach(plot => plot.destroy());
      this.container.replaceChildren();
      this.canvas = track && this.section('Track').appendChild(document.createElement('canvas'));
      this.plots = panels.map(panel => this.create(panel, timed));
    }
    this.track = track;
    this.track?.draw(this.canvas, this.width());
    panels.forEach((panel, i) => {
      const plot = this.plots[i];
      // A zoomed chart keeps its view while data arrives; a double click lets it follow again.
      const zoomed = plot.data[0].length > 1 && (plot.scales.x.min > plot.data[0][0] || plot.scales.x.max < plot.data[0].at(-1));
      if (!zoomed) plot.setData([x, ...panel.lines.map(line => line.values)]);
    });
  }

  /** A colour of the style sheet, or one that is given outright. */
  static colour(name) {
    return name.startsWith('--') ? getComputedStyle(document.documentElement).getPropertyValue(name).trim() : name;
  }

  static axis() {
    return {stroke: Charts.colour('--muted'), grid: {stroke: Charts.colour('--line'), width: 1}, ticks: {show: false}, font: '11px system-ui, sans-serif'};
  }

  section(title, hasExpected) {
    const section = add(this.container, 'section');
    if (hasExpected) add(section, 'span', 'green: where 95% of values were expected', 'key');
    add(section, 'h3', title);
    return section;
  }

  create(panel, timed) {
    const colour = Charts.colour;
    const text = (value, digits) => Format.number(panel.angle ? value - 360 * Math.floor(value / 360) : value, digits) + (panel.unit ?? '');
    const axis = Charts.axis();
    return new uPlot({
      width: this.width(),
      height: panel.height,
      tzDate: seconds => Format.zone ? uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC') : new Date(seconds * 1000),
      cursor: {sync: {key: 'series'}, y: false, points: {show: false}},
      scales: {x: {time: timed}, y: panel.range ? {range: panel.range} : panel.fromZero ? {range: (plot, min, max) => [0, max]} : {}},
      axes: [{...axis, size: 40, space: 90, values: (plot, marks, index, space, spacing) => timed ? Format.timeAxis(marks, spacing) : marks.map(mark => mark.toLocaleString())}, {...axis, size: 74, space: 26, ...(panel.angle ? {incrs: Charts.ANGLE_TICKS} : {}), values: (plot, ticks) => ticks.map(tick => text(tick, 12))}],
      bands: panel.lines.flatMap((line, i) => line.fillsDown ? [{series: [i + 1, i + 2], fill: colour(line.colour)}] : []),
      hooks: {draw: [plot => Charts.pinOutliers(plot, panel, colour('--alarm')), plot => this.markEvents(plot, colour('--alarm'))]},
      series: [
        {label: timed ? 'time' : 'step', class: 'readout', value: (plot, value) => value == null ? '' : timed ? Format.time(1000 * value) : value.toLocaleString()},
        ...panel.lines.map(line => ({
          label: line.label,
          stroke: colour(line.colour),
          width: line.width,
          dash: line.dash,
          auto: !line.unscaled,
          fill: line.filled ? colour(line.colour) : undefined,
          ...(line.dots ? {paths: () => null} : {}),
          points: {show: Boolean(line.dots), size: line.dots, width: 0, fill: colour(line.colour)},
          class: line.readout ? 'readout' : undefined,
          value: (plot, value, series, i) => value == null ? '' : text(line.shown ? line.shown(i) : value, panel.digits ?? 6),
        })),
      ],
    }, [[], ...panel.lines.map(() => [])], this.section(panel.title, panel.lines.some(line => line.colour === '--expected')));
  }

  markEvents({ctx, bbox, scales, valToPos}, colour) {
    ctx.save();
    ctx.strokeStyle = colour;
    ctx.lineWidth = devicePixelRatio;
    ctx.setLineDash([4 * devicePixelRatio, 3 * devicePixelRatio]);
    for (const mark of this.marks.filter(each => each >= scales.x.min && each <= scales.x.max)) {
      ctx.stroke(new Path2D(`M${valToPos(mark, 'x', true)} ${bbox.top}v${bbox.height}`));
    }
    ctx.restore();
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

'use strict';

/** The charts of one series. */
class Charts {
  /** Distances between the marks on an axis of degrees. */
  static ANGLE_TICKS = [0.01, 0.1, 1, 2, 5, 10, 30, 45, 90, 180, 360, 3600, 36_000, 360_000];

  constructor(container, zoom) {
    this.container = container;
    this.zoom = zoom;
    this.plots = [];
    new ResizeObserver(() => {
      this.plots.forEach(plot => plot.setSize({width: this.width(), height: plot.height}));
      this.track?.draw(this.canvas, this.width());
    }).observe(container);
    onColourChange(() => {
      this.shape = null;
      if (this.view) this.show(this.view);
    });
  }

  width() {
    return Math.max(200, this.container.clientWidth - 30);
  }

  /** `view` has the series' name, its timeline, panels and marks, and the range to show. */
  show(view) {
    this.view = view;
    const {name, timeline, panels, range} = view;
    this.track = Track.of(timeline.rows.filter((row, i) => timeline.x[i] >= range[0] && timeline.x[i] <= range[1]));
    const shape = JSON.stringify([name, timeline.timed, timeline.dates, Boolean(this.track), panels.map(({title, note, lines}) => [title, note, lines.map(line => [line.label, line.colour])])]);
    if (shape !== this.shape) {
      this.shape = shape;
      this.plots.forEach(plot => plot.destroy());
      this.container.replaceChildren();
      this.canvas = this.track && add(this.section({title: 'Track', lines: []}), 'canvas');
      this.plots = panels.map((panel, index) => this.create(index));
    }
    this.track?.draw(this.canvas, this.width());
    this.plots.forEach((plot, index) => plot.setData([timeline.x, ...panels[index].lines.map(line => line.values)]));
  }

  section({title, note, lines}) {
    const section = add(this.container, 'section');
    const heading = add(section, 'div', '', 'heading');
    add(heading, 'h3', title);
    const keys = [note, lines.some(line => line.colour === '--expected') && 'Green: where 95% of values were expected.', lines.some(line => line.ahead) && 'Purple: the forecast and its 95% interval.'];
    add(heading, 'span', keys.filter(Boolean).join(' '), 'key');
    return section;
  }

  /** The range of values that the panel at an index has in view. */
  valueRange(index) {
    const {timeline: {x}, range: [from, to], panels} = this.view;
    return panels[index].range ?? Scale.range(panels[index], x.findIndex(each => each >= from), x.findLastIndex(each => each <= to));
  }

  create(index) {
    // A chart outlives the panel that it was made for, so its functions look up the present one.
    const current = () => this.view.panels[index];
    const {title, height, lines, angle, unit = ''} = current();
    const {timed, dates} = this.view.timeline;
    const zone = dates ? Format.dateZone : Format.zone;
    const text = (value, digits) => Format.number(angle ? value - 360 * Math.floor(value / 360) : value, digits) + unit;
    const readout = (plot, value, series, row) => value == null ? ''
      : text(current().lines[series - 1].shown?.(row) ?? value, Scale.digits(current(), row, value, plot.scales.y.max - plot.scales.y.min));
    const plot = new uPlot({
      width: this.width(),
      height,
      tzDate: seconds => zone ? uPlot.tzDate(new Date(seconds * 1000), zone === 'UTC' ? 'Etc/UTC' : zone) : new Date(seconds * 1000),
      cursor: {sync: {key: 'series'}, y: false, points: {show: false}, drag: {x: false, y: false}, bind: {dblclick: () => null}},
      scales: {x: {time: timed, range: () => this.view.range}, y: {range: () => this.valueRange(index)}},
      axes: [
        {...Scale.axis(), size: 40, space: 105, values: (own, marks, axis, space, spacing) => timed ? Format.timeAxis(marks, spacing, zone) : marks.map(mark => mark.toLocaleString())},
        {...Scale.valueAxis(value => text(value, 15)), ...(angle ? {incrs: Charts.ANGLE_TICKS} : {})},
      ],
      bands: lines.flatMap((line, i) => line.fillsDown ? [{series: [i + 1, i + 2], fill: colour(line.colour)}] : []),
      hooks: {drawAxes: [own => this.view.marks.shade(own)], draw: [own => this.view.marks.draw(own, current())]},
      series: [
        {label: timed ? 'time' : 'step', class: 'readout', value: (own, value) => value == null ? '' : timed ? Format.time(1000 * value, dates) : value.toLocaleString()},
        ...lines.map(line => ({
          label: line.label,
          stroke: colour(line.colour),
          width: line.width,
          dash: line.dash,
          fill: line.filled ? colour(line.colour) : undefined,
          ...(line.dots ? {paths: () => null} : {}),
          points: {show: Boolean(line.dots), size: line.dots, width: 0, fill: colour(line.colour)},
          class: line.readout ? 'readout' : undefined,
          value: readout,
        })),
      ],
    }, [[], ...lines.map(() => [])], this.section(current()));
    plot.ctx.canvas.setAttribute('role', 'img');
    plot.ctx.canvas.setAttribute('aria-label', `A chart of ${title}`);
    this.zoom.attach(plot);
    return plot;
  }
}

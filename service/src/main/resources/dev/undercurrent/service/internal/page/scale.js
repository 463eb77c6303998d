'use strict';

/** The vertical axis of a chart. */
class Scale {
  /**
   * The range that shows a panel's lines between two rows. Every reading is in it, but for outliers. A band that is far wider than the
   * rest, as at a diffuse start, is drawn and runs off the chart, so that it does not flatten the others.
   */
  static range({lines, bounds = [], fromZero}, first, last) {
    const within = line => line.values.slice(first, last + 1);
    const bands = lines.flatMap((line, i) => line.fillsDown ? [{label: line.label, upper: within(line), lower: within(lines[i + 1])}] : []);
    const widths = band => band.upper.map((upper, i) => upper == null ? null : upper - band.lower[i]);
    const plain = lines.filter(line => !line.edge && !line.unscaled);
    const readings = plain.filter(line => line.reading).flatMap(within);
    const span = Scale.span(readings.some(value => value != null) ? readings : plain.flatMap(within));
    const usual = band => Scale.median(widths(band));
    // An estimate whose band dwarfs the whole chart says nothing, and may lie anywhere.
    const own = bands.find(band => band.label.startsWith('95%'));
    const vague = own ? widths(own).map(width => width > Math.max(3 * span, 10 * usual(own))) : [];
    const values = [
      ...bounds,
      ...plain.flatMap(line => within(line).filter((value, i) => line.reading || !vague[i])),
      ...bands.flatMap(band => {
        const widest = Math.max(span / 2, 3 * usual(band));
        return widths(band).flatMap((width, i) => width <= widest ? [band.upper[i], band.lower[i]] : []);
      }),
    ];
    const [low, high] = Scale.extent(values);
    if (!(low <= high)) return [0, 1];
    const margin = (high - low || Math.abs(high) || 1) * 0.06;
    return [fromZero ? 0 : low - margin, high + margin];
  }

  static extent(values) {
    return values.reduce(([low, high], value) => value == null ? [low, high] : [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
  }

  static span(values) {
    const [low, high] = Scale.extent(values);
    return Math.max(0, high - low);
  }

  static median(values) {
    const sorted = values.filter(value => value != null).sort((a, b) => a - b);
    return sorted[sorted.length >> 1] ?? 0;
  }

  /** The digits that tell a value from its neighbours: a hundredth of the narrowest band at its row, or else a thousandth of the chart. */
  static digits({lines}, row, value, height) {
    const widths = lines.flatMap((line, i) => line.fillsDown ? [line.values[row] - lines[i + 1].values[row]] : []).filter(width => width > 0);
    return Math.max(6, Format.digits({mean: value, lower: 0, upper: Math.min(height / 10, ...widths)}));
  }

  /** The style of an axis. */
  static axis() {
    return {stroke: () => colour('--muted'), grid: {stroke: () => colour('--line'), width: 1}, ticks: {show: false}, font: '11px system-ui, sans-serif'};
  }

  /** A vertical axis that is as wide as its longest label. */
  static valueAxis(text = value => Format.number(value, 15)) {
    const size = (plot, labels) => Math.max(64, 16 + 6.6 * Math.max(0, ...(labels ?? []).map(label => label.length)));
    return {...Scale.axis(), space: 26, size, values: (plot, marks) => marks.map(mark => text(mark))};
  }
}

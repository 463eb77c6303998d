'use strict';

/** The horizontal axis of a series' charts: its times in seconds if they rise, and otherwise its steps. */
class Timeline {
  /** A line is broken where this many steps' worth of time has no tick. A weekend in daily prices is less, and so is nearly any gap between random arrivals. */
  static GAP_STEPS = 8;
  /** A zoom to an incident shows this many steps before it, and a quarter as many after. */
  static CONTEXT_STEPS = 120;

  /** The usual seconds from one step to the next, or NaN. The estimates may have been thinned. */
  static usualStep(estimates) {
    const gaps = estimates.slice(1).map((estimate, i) => (Date.parse(estimate.time) - Date.parse(estimates[i].time)) / 1000 / (estimate.step - estimates[i].step))
      .filter(gap => gap > 0).sort((a, b) => a - b);
    return gaps[gaps.length >> 1] ?? NaN;
  }

  /** `silentUntil` is the present, in seconds, if the series has fallen silent. */
  constructor(estimates, forecast = [], silentUntil = undefined) {
    const times = estimates.map(estimate => Date.parse(estimate.time) / 1000);
    this.timed = times.length > 0 && times.every((time, i) => time >= (times[i - 1] ?? time)) && (times.length === 1 || times.at(-1) > times[0]);
    this.step = this.timed ? Timeline.usualStep(estimates) || 1 : 1;
    this.dates = this.timed && times.slice(-20).every(time => Format.isDate(1000 * time));
    /** The estimates, with an empty row in each gap, and then the forecast's rows. */
    this.rows = [];
    this.x = [];
    [...estimates, ...forecast.filter(row => !this.timed || row.time)].forEach((row, i, all) => {
      const x = this.timed ? Date.parse(row.time) / 1000 : row.step;
      const steps = row.step - all[i - 1]?.step;
      if (this.timed && !row.future && x - this.x.at(-1) > this.step * (1.5 * steps + Timeline.GAP_STEPS)) {
        this.rows.push({});
        this.x.push((this.x.at(-1) + x) / 2);
      }
      this.rows.push(row);
      this.x.push(x);
    });
    this.last = this.x[this.rows.findLastIndex(row => !row.future)];
    /** Where an incident that is still open ends. */
    this.now = this.timed && silentUntil > this.last ? silentUntil : this.last;
  }

  /** Where a moment lies that is written as in an address or a record: as an ISO time, a step, or "now". */
  place(text) {
    if (text === 'now') return this.now;
    const isStep = /^-?[\d.]+$/.test(text);
    if (isStep !== this.timed) return isStep ? Number(text) : Date.parse(text) / 1000;
    const index = this.rows.findIndex(row => isStep ? row.step >= Number(text) : Date.parse(row.time) >= Date.parse(text));
    return index < 0 ? NaN : this.x[index];
  }

  text(x) {
    return this.timed ? new Date(1000 * x).toISOString() : String(Math.round(x));
  }

  /** The range that an address zooms to, or null if it shows all. A moment or an incident comes with what led up to it. */
  range({from, to, at}) {
    let range = [this.place(from), this.place(to)];
    if (at) {
      const [start, end = start] = at.split('~').map(text => this.place(text));
      const before = Math.max(Timeline.CONTEXT_STEPS * this.step, end - start);
      // The ends are rounded outwards, so that the range of an open incident does not change with every tick.
      const grain = 2 ** Math.floor(Math.log2(before / 8));
      range = [Math.floor((start - before) / grain) * grain, Math.ceil((end + before / 4) / grain) * grain];
      if (this.rows[0]?.step === 0) range[0] = Math.max(range[0], Math.min(start, this.x[0]));
    }
    return range[0] < range[1] ? range : null;
  }

  /** The stretches in which a test holds for the rows. */
  runs(test) {
    const runs = [];
    this.rows.forEach((row, i) => {
      if (!test(row)) return;
      if (i === 0 || !test(this.rows[i - 1])) runs.push([this.x[i]]);
      runs.at(-1)[1] = this.x[i];
    });
    return runs;
  }
}

'use strict';

/** The page of `evaluate --plot`: for each sheet, the scores by horizon, the last forecasts, and the tables. */
class Scores {
  static RULE_COLOURS = ['--estimate', '--smoothed', '#2a9d74', '#9b59d0', '--alarm', '#0aa2c0'];
  static NOMINAL_COVERAGE = 95;

  constructor(sheet, parent) {
    this.sheet = sheet;
    this.horizons = [...new Set(sheet.rows.map(row => row.ahead))];
    this.forecasters = [...new Set(sheet.rows.map(row => row.forecaster))];
    add(parent, 'h2', sheet.title);
    if (this.horizons.length > 1) this.byHorizon(add(parent, 'div', '', 'row'));
    if (sheet.trace) this.trace(parent, sheet.trace);
    sheet.tables.forEach(table => Scores.table(parent, table));
  }

  /** Rules are in colour, and the two baselines that follow them are grey. */
  style(index) {
    const baseline = index - this.sheet.rules.length;
    return baseline < 0
      ? {stroke: colour(Scores.RULE_COLOURS[index % Scores.RULE_COLOURS.length]), width: 2}
      : {stroke: colour(baseline === 0 ? '--observed' : '--truth'), width: 1.2, dash: [5, 4]};
  }

  byHorizon(parent) {
    const lines = figure => this.forecasters.map((label, index) => ({
      label,
      ...this.style(index),
      values: this.horizons.map(ahead => {
        const value = figure(this.sheet.rows.find(row => row.ahead === ahead && row.forecaster === label) ?? {});
        return Number.isFinite(value) ? value : null;
      }),
    }));
    const nominal = {label: 'promised', stroke: colour('--alarm'), width: 1, points: {show: false}, values: this.horizons.map(() => Scores.NOMINAL_COVERAGE)};
    const charts = [
      this.sheet.pooled ? ["Error over the last value's", lines(row => row.relativeMae)] : ['Mean absolute error', lines(row => row.mae)],
      ['Coverage of the 95% interval, in %', [...lines(row => 100 * row.coverage), nominal]],
      ['Log score (higher is better)', lines(row => row.logScore)],
    ];
    charts.forEach(([title, own]) => Scores.chart(parent, title, {label: 'steps ahead', values: this.horizons}, own, []));
  }

  trace(parent, {ahead, timed, cases}) {
    const part = (rule, index) => cases.map(([, , claims]) => claims[rule][index]);
    const edge = {width: 0, points: {show: false}, class: 'readout'};
    const lines = [
      {label: `${this.sheet.rules[0]}: upper`, ...edge, values: part(0, 2)},
      {label: 'lower', ...edge, values: part(0, 1)},
      ...this.sheet.rules.map((label, rule) => ({label, ...this.style(rule), width: 1.4, points: {show: false}, values: part(rule, 0)})),
      {label: 'outcome', stroke: colour('--truth'), paths: () => null, points: {show: true, size: 3, width: 0, fill: colour('--truth')}, values: cases.map(([, outcome]) => outcome)},
    ];
    const title = `The last ${cases.length} forecasts from ${ahead} ${ahead === 1 ? 'step' : 'steps'} before, with the 95% interval of ${this.sheet.rules[0]}`;
    Scores.chart(parent, title, {label: timed ? 'time (UTC)' : 'step', timed, values: cases.map(([x]) => x)}, lines, [{series: [1, 2], fill: colour('--band')}]);
  }

  static chart(parent, title, x, lines, bands) {
    const section = add(parent, 'section');
    add(section, 'h3', title);
    const axis = Scale.axis();
    const size = () => ({width: Math.max(200, section.clientWidth - 30), height: 240});
    const plot = new uPlot({
      ...size(),
      tzDate: seconds => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
      cursor: {y: false},
      scales: {x: {time: Boolean(x.timed)}},
      axes: [
        {...axis, ...(x.timed ? {space: 90} : {label: x.label, labelFont: axis.font, labelSize: 16, size: 26}), values: (own, marks, index, space, spacing) => x.timed ? Format.timeAxis(marks, spacing) : marks.map(mark => Number.isInteger(mark) ? mark.toLocaleString() : '')},
        Scale.valueAxis(),
      ],
      bands,
      series: [
        {label: x.label, class: 'readout', value: (own, value) => value == null ? '' : x.timed ? Format.time(1000 * value) : value.toLocaleString()},
        ...lines.map(({values, ...line}) => ({...line, value: (own, value) => value == null ? '' : Format.number(value)})),
      ],
    }, [x.values, ...lines.map(line => line.values)], section);
    new ResizeObserver(() => plot.setSize(size())).observe(section);
  }

  static table(parent, [headings, ...rows]) {
    const table = add(add(parent, 'section'), 'table');
    const addRow = (cells, tag) => {
      const row = add(table, 'tr');
      cells.forEach((cell, column) => add(row, tag, cell, headings[column] === 'forecaster' ? '' : 'number'));
    };
    addRow(headings, 'th');
    rows.forEach(cells => addRow(cells, 'td'));
  }
}

Format.zone = 'UTC';
const report = JSON.parse(byId('report').textContent);

function showScores() {
  byId('scores').replaceChildren();
  add(byId('scores'), 'h1', `Forecasts of ${report.source}`);
  add(byId('scores'), 'p', report.notes.join(' '), 'quiet');
  report.sheets.forEach(sheet => new Scores(sheet, byId('scores')));
}

showScores();
onColourChange(showScores);

'use strict';

/** Fills a table from rows of cells. They are updated in place, so that a selection survives a refresh. */
function showRows(body, rows) {
  while (body.children.length > rows.length) body.lastChild.remove();
  rows.forEach((cells, r) => {
    const row = body.children[r] ?? add(body, 'tr');
    cells.forEach(({text, href, label, className}, c) => {
      const cell = row.children[c] ?? add(row, 'td');
      const target = href == null ? cell : cell.firstChild ?? add(cell, 'a');
      if (href != null) target.href = href;
      setText(target, text);
      cell.className = className ?? '';
      // A narrow screen has no headings, so each cell shows its own.
      cell.dataset.label = label ?? '';
    });
  });
  body.closest('section').hidden = rows.length === 0;
}

/** Says how many of a table's rows are shown, and offers the next ones. `cut` says that still more have been dropped. */
function showCount(body, shown, total, cut) {
  const more = body.closest('section').querySelector('.more');
  setText(more.firstElementChild, (shown < total ? `${shown.toLocaleString()} of ${total.toLocaleString()} are shown. ` : '') + (cut ? 'Older ones are not kept. ' : ''));
  more.lastElementChild.hidden = shown >= total;
  more.hidden = shown >= total && !cut;
}

const moment = (time, step) => Format.time(Date.parse(time)) || `step ${step}`;

/** The first cell is the link to the chart of that moment. On a series' own page it is the time. */
function momentCells(series, time, at, named) {
  const href = Address.ofSeries(series, at);
  return named ? [{text: series, href, className: 'name'}, {text: time, className: 'quiet short'}] : [{text: time, href, className: 'short'}];
}

function eventRows(events, named) {
  return events.map(({series, time, step, kind, message}) => [
    ...momentCells(series, moment(time, step), [time ?? step], named),
    {text: kind, className: 'alarm short'},
    {text: message, className: 'sentence'},
  ]);
}

function incidentRows(incidents, named) {
  return incidents.map(({severity, state, series, kind, startedAt, endedAt, reason, step, message}) => {
    const length = Date.parse(endedAt) - Date.parse(startedAt);
    const ending = state === 'open' ? 'open' : (reason ?? 'closed') + (length >= 0 ? ` after ${Format.duration(length)}${reason ? '' : ' with its hold-off'}` : '');
    return [
      {text: severity ?? kind, className: `${state !== 'open' ? 'quiet' : severity === 'critical' ? 'alarm' : 'warning'} short`},
      ...momentCells(series, moment(startedAt, step), startedAt ? [startedAt, state === 'open' ? 'now' : endedAt] : [step], named),
      {text: ending, className: 'short'},
      {text: message, className: 'sentence'},
    ];
  });
}

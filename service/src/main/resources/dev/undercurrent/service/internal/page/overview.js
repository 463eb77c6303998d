'use strict';

/** Fills a table from rows of cells. They are kept and updated in place, so that a click or a selection survives a refresh. */
function showRows(body, rows) {
  while (body.children.length > rows.length) body.lastChild.remove();
  rows.forEach((cells, r) => {
    const row = body.children[r] ?? add(body, 'tr');
    cells.forEach(({text, series, className}, c) => {
      const cell = row.children[c] ?? add(row, 'td');
      const target = series == null ? cell : cell.firstChild ?? add(cell, 'a');
      if (series != null) target.href = linkTo(series);
      if (target.textContent !== text) target.textContent = text;
      cell.className = className ?? '';
    });
  });
  body.closest('section').hidden = rows.length === 0;
}

function eventRows(events, named) {
  return events.slice(0, 200).map(event => [
    {text: Format.time(Date.parse(event.time)) || `step ${event.step}`, className: 'quiet short'},
    ...(named ? [{text: event.series, series: event.series, className: 'name'}] : []),
    {text: event.kind, className: 'alarm short'},
    {text: event.message},
  ]);
}

function incidentRows(incidents) {
  return incidents.map(({severity, series, startedAt, step, message}) => [
    {text: severity, className: `${severity === 'critical' ? 'alarm' : 'warning'} short`},
    {text: series, series, className: 'name'},
    {text: Format.time(Date.parse(startedAt)) || `step ${step}`, className: 'quiet short'},
    {text: message, className: 'sentence'},
  ]);
}

/** The whole pipeline at a glance. */
function showOverview({totals, suspects, events, incidents = [], rate}) {
  const rejected = totals.rejections.reduce((sum, each) => sum + each.count, 0);
  const live = totals.now != null;
  showFacts(byId('totals'), [
    ['series', (totals.chosen === totals.series ? '' : `${totals.chosen.toLocaleString()} of `) + totals.series.toLocaleString()],
    ['open incidents', live && totals.openIncidents.toLocaleString()],
    ['ticks a second', live && Format.number(rate, 3)],
    ['lag', live && totals.estimates > 0 && Format.duration(totals.delayMillis)],
    ['records to read', live && totals.unread.toLocaleString()],
    ['rejected', live && rejected.toLocaleString()],
  ]);
  showRows(byId('incidents'), incidentRows(incidents));
  showRows(byId('suspects'), suspects.map(({latest, surprise, incident, at}) => {
    const [expected] = latest.expected ?? [];
    const number = value => Format.number(value, expected ? Format.digits(expected) : 4);
    return [
      {text: latest.series, series: latest.series, className: 'name'},
      {text: latest.lostTrack ? 'lost track' : incident ? 'event' : '', className: 'alarm short'},
      {text: Format.number(surprise, 2), className: 'number'},
      {text: at ? Format.age(at, totals.now) : '', className: 'quiet short'},
      {text: number(latest.observed?.[0]), className: 'number'},
      {text: expected ? `${number(expected.lower)} to ${number(expected.upper)}` : '', className: 'quiet short'},
      {text: live ? Format.age(Date.parse(latest.time), totals.now) : Format.time(Date.parse(latest.time)), className: 'quiet short'},
    ];
  }));
  showRows(byId('events'), eventRows(events.toSorted((a, b) => Date.parse(b.time) - Date.parse(a.time) || 0), true));
  showRows(byId('rejections'), totals.rejections.map(({reason, count, latest}) => [
    {text: reason, className: 'alarm short'}, {text: count.toLocaleString(), className: 'number'}, {text: latest.join('\n'), className: 'lines'},
  ]));
  byId('calm').hidden = totals.series > 0 && incidents.length + suspects.length + events.length > 0;
  byId('calm').textContent = totals.series === 0
    ? rejected > 0 ? 'Records have arrived, but all of them were rejected.' : 'No estimates yet. They appear here as soon as ticks arrive.'
    : totals.chosen === 0 ? 'No series matches.'
      : 'Nothing is ranked yet. Series are ranked by their surprise, which comes with auto-level and with any rule that has events.';
}

function showTags(tags) {
  const select = byId('tag');
  const wanted = ['', ...new Set([...tags, select.value].filter(Boolean))];
  select.hidden = wanted.length === 1;
  if (JSON.stringify(wanted) === JSON.stringify([...select.options].map(option => option.value))) return;
  const chosen = select.value;
  select.replaceChildren(...wanted.map(tag => new Option(tag || 'Any tag', tag, false, tag === chosen)));
}
